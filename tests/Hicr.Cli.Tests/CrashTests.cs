using System.Text.Json;
using Hicr.Testing;
using Microsoft.Data.Sqlite;

namespace Hicr.Cli.Tests;

/// <summary>Real processes, stopped in mid-sweep.</summary>
public sealed class CrashTests : CommandTest
{
    /// <summary>Hours of work, so that the process is still at it whenever the test comes to stop it.</summary>
    private const string EndlessGrid = "--classes 1-20 --knots 2 --restarts 1000 --threads 1";

    /// <summary>Its first items are the first of the endless grid too.</summary>
    private const string SmallGrid = "--classes 1-2 --knots 2 --restarts 5";

    [Fact]
    public async Task A_run_that_is_killed_and_then_interrupted_ends_with_the_same_bytes()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        var data = await SimulateAsync(1000);

        using (var killed = new HicrProcess(Fit(data, "out", EndlessGrid)))
        {
            await killed.UntilAsync(JournalHoldsResults);
            var intruder = await RunAsync(Fit(data, "out", SmallGrid));
            Assert.Equal(BadInputStatus, intruder.Status);
            Assert.Contains("Another hicr", intruder.Error);
            killed.Kill();
            await killed.EndAsync();
        }

        using (var interrupted = new HicrProcess(Fit(data, "out", EndlessGrid)))
        {
            await interrupted.UntilAsync(() => interrupted.Error.Contains("Resuming", StringComparison.Ordinal));
            interrupted.Signal("TERM");
            Assert.Equal(InterruptedStatus, (await interrupted.EndAsync()).Status);
        }

        Assert.False(File.Exists(Scratch["out/result.json"]));

        await SucceedAsync(Fit(data, "out", SmallGrid));
        await SucceedAsync(Fit(data, "undisturbed", SmallGrid));
        Assert.Equal(Read("undisturbed"), Read("out"));
        var run = JsonElement.Parse(Read("out", "run.json"));
        Assert.NotEqual(0, run.GetProperty("items_resumed").GetInt32());
        Assert.NotEqual(0, run.GetProperty("items_computed").GetInt32());
    }

    private bool JournalHoldsResults()
    {
        var path = Scratch["out/journal.db"];
        if (!File.Exists(path))
            return false;

        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        using var connection = new SqliteConnection(settings.ToString());
        connection.Open();

        // The first event describes the job, and every later one holds results.
        using var countEvents = new SqliteCommand("SELECT COUNT(*) FROM journal", connection);
        return (long)countEvents.ExecuteScalar()! > 1;
    }
}
