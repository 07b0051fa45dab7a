using System.Text.Json;
using Hicr.Testing;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>A real seed or node, which can be killed and started again. It logs every item.</summary>
internal sealed class Member(
    string address,
    IReadOnlyList<string> arguments,
    IReadOnlyDictionary<string, string> variables
) : IDisposable
{
    private string earlier = "";

    public string Address => address;

    public string Role => arguments[0];

    /// <summary>Null while it is not running.</summary>
    public HicrProcess? Process { get; private set; }

    /// <summary>Over all its lives.</summary>
    public string Log => earlier + Process?.Error;

    // Optimising code that runs only a few times costs a short-lived process half its processor time.
    public void Start() =>
        Process ??= new HicrProcess(
            arguments,
            new Dictionary<string, string>(variables)
            {
                ["HICR_VERBOSE"] = "true",
                ["DOTNET_TC_CallCountThreshold"] = "1000",
            }
        );

    /// <summary>The items that it has started for jobs with that seed, and when.</summary>
    public IEnumerable<(string Key, DateTimeOffset Time)> Items(int seed) =>
        Entries($"with the seed {seed}\"")
            .Select(entry => (entry.GetProperty("State").GetProperty("Item").GetString()!, TimeOf(entry)));

    /// <summary>When it logged that text.</summary>
    public IEnumerable<DateTimeOffset> Times(string text) => Entries(text).Select(TimeOf);

    /// <summary>Waits for it to exit by itself.</summary>
    public async Task<int> EndAsync()
    {
        var status = (await Process!.EndAsync()).Status;
        Dispose();
        return status;
    }

    /// <summary>SIGKILL.</summary>
    public void Dispose()
    {
        Process?.Dispose();
        (earlier, Process) = (Log, null);
    }

    private static DateTimeOffset TimeOf(JsonElement entry) => entry.GetProperty("Timestamp").GetDateTimeOffset();

    /// <summary>A killed process may leave half a line.</summary>
    private IEnumerable<JsonElement> Entries(string text) =>
        Log.Split('\n')
            .Where(line =>
                line.Contains(text, StringComparison.Ordinal) && line.EndsWith("}}", StringComparison.Ordinal)
            )
            .Select(line => JsonElement.Parse(line));
}
