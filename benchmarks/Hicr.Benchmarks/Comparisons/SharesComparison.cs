using Hicr.Seed.Api;
using Hicr.Seed.Storage;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>Two groups with more work than the pool can do. The lighter has the longer items, which would favour it if turns were counted.</summary>
internal static class SharesComparison
{
    public static void Run(Bench bench)
    {
        using var pool = new BenchPool(bench, "shares", rows: 4000);
        pool.AddNodes(2, threads: 1);
        foreach (var (name, weight, classes) in (ReadOnlySpan<(string, int, int)>)[("light", 1, 4), ("heavy", 3, 2)])
        {
            pool.Token = pool.Send<TokenView>(HttpMethod.Post, "/groups", new Group(name, weight)).Token;
            pool.Fit($"--classes {classes} --restarts 10000 --detach");
        }

        BenchPool.Until(() => pool.Get<JobView[]>("/jobs").All(job => job.Items > 0));
        var before = Used();
        Thread.Sleep(TimeSpan.FromSeconds(BenchPool.Seconds));
        var after = Used();

        var (heavy, light) = (after["heavy"] - before["heavy"], after["light"] - before["light"]);
        var share = 100 * heavy / (heavy + light);
        Bench.Report(
            "Groups of weights 3 and 1",
            $"{heavy:0.0} against {light:0.0} s of compute: {share:0.0}%",
            "75% ± 5",
            Math.Abs(share - 75) <= 5
        );

        Dictionary<string, double> Used() =>
            pool.Get<GroupView[]>("/groups").ToDictionary(one => one.Group.Name, one => one.Seconds);
    }
}
