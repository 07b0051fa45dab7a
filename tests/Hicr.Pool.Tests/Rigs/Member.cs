using System.Text.Json;
using Hicr.Testing;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>A node's log entry for a work item that it has started.</summary>
internal sealed record StartedItem(string Key, DateTimeOffset Time);

/// <summary>A real seed or node, which can be killed and started again. It logs every item.</summary>
internal sealed class Member(
    string address,
    IReadOnlyList<string> arguments,
    IReadOnlyDictionary<string, string>? variables = null
)
{
    private string earlierLog = "";

    public string Address => address;

    public string Role => arguments[0];

    /// <summary>Null while it is not running.</summary>
    public HicrProcess? Process { get; private set; }

    /// <summary>The log of all its processes, past and present.</summary>
    public string Log => earlierLog + Process?.Error;

    /// <summary>Does nothing if it is running.</summary>
    public void Start()
    {
        var environment = variables?.ToDictionary() ?? [];
        environment["HICR_VERBOSE"] = "true";

        // Optimising code that runs only a few times costs a short-lived process half its processor time.
        environment["DOTNET_TC_CallCountThreshold"] = "1000";
        Process ??= new HicrProcess(arguments, environment);
    }

    public bool HasLogged(string text) => Log.Contains(text, StringComparison.Ordinal);

    /// <summary>The items that it has started for jobs with that random seed.</summary>
    public IEnumerable<StartedItem> Items(int randomSeed)
    {
        foreach (var entry in Entries($"with the seed {randomSeed}\""))
        {
            var key = entry.GetProperty("State").GetProperty("Item").GetString()!;
            yield return new StartedItem(key, Timestamp(entry));
        }
    }

    /// <summary>When it logged that text.</summary>
    public IEnumerable<DateTimeOffset> Times(string text) => Entries(text).Select(Timestamp);

    /// <summary>Waits for it to exit by itself, and gives its exit status.</summary>
    public async Task<int> EndAsync()
    {
        var ending = await Process!.EndAsync();
        Kill();
        return ending.Status;
    }

    /// <summary>Sends SIGKILL if it is running, and keeps its log.</summary>
    public void Kill()
    {
        Process?.Dispose();
        earlierLog = Log;
        Process = null;
    }

    private static DateTimeOffset Timestamp(JsonElement entry) => entry.GetProperty("Timestamp").GetDateTimeOffset();

    private IEnumerable<JsonElement> Entries(string text)
    {
        foreach (var line in Log.Split('\n'))
        {
            // A killed process may leave half a line.
            var isWhole = line.EndsWith("}}", StringComparison.Ordinal);
            if (isWhole && line.Contains(text, StringComparison.Ordinal))
                yield return JsonElement.Parse(line);
        }
    }
}
