using System.Text.Json;
using Hicr.Testing;

namespace Hicr.Cli.Tests;

/// <summary>Real processes, stopped in mid-sweep.</summary>
public sealed class CrashTests : CommandTest
{
    private const string Grid = "--classes 1-3 --knots 2,3 --restarts 100";

    [Fact]
    public async Task A_run_that_is_killed_and_then_interrupted_ends_with_the_same_bytes()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        var data = await SimulateAsync(1000);
        using (var first = new HicrProcess(Fit(data, "out", Grid + " --threads 1")))
        {
            await first.UntilAsync(() => first.Error.Contains("items done", StringComparison.Ordinal));
            first.Signal("STOP");
            var second = await RunAsync(Fit(data, "out", Grid));
            Assert.Equal(2, second.Status);
            Assert.Contains("Another hicr", second.Error);
            first.Kill();
            await first.EndAsync();
        }

        using (var resumed = new HicrProcess(Fit(data, "out", Grid + " --threads 1")))
        {
            await resumed.UntilAsync(() => resumed.Error.Contains("Resuming", StringComparison.Ordinal));
            resumed.Signal("TERM");
            Assert.Equal(130, (await resumed.EndAsync()).Status);
        }

        Assert.False(File.Exists(Scratch["out/result.json"]));
        await SucceedAsync(Fit(data, "out", Grid));
        await SucceedAsync(Fit(data, "whole", Grid));
        Assert.Equal(Read("whole"), Read("out"));
        var run = JsonElement.Parse(Read("out", "run.json"));
        Assert.True(
            run.GetProperty("items_resumed").GetInt32() > 0 && run.GetProperty("items_computed").GetInt32() > 0
        );
    }
}
