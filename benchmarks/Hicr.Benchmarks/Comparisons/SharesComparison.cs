using Hicr.Seed.Api;
using Hicr.Seed.Storage;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// Two groups with more work than the pool can do. The lighter has the longer items, which would favour it if items
/// were counted and not time.
/// </summary>
internal static class SharesComparison
{
    public static void Run(Bench bench)
    {
        using var pool = new BenchPool(bench, "shares", rows: 4000);
        pool.AddNodes(2, threads: 1);
        SubmitLongJob(pool, new Group("light", Weight: 1), classes: 4);
        SubmitLongJob(pool, new Group("heavy", Weight: 3), classes: 2);
        BenchPool.WaitUntil(() => pool.Get<JobView[]>("/jobs").All(job => job.Items > 0));

        var before = SecondsByGroup(pool);
        Thread.Sleep(TimeSpan.FromSeconds(BenchPool.Seconds));
        var after = SecondsByGroup(pool);

        var heavy = after["heavy"] - before["heavy"];
        var light = after["light"] - before["light"];
        var heavyPercent = 100 * heavy / (heavy + light);
        Bench.Report("Groups of weights 3 and 1", $"{heavy:0.0} against {light:0.0} s of compute: {heavyPercent:0.0}%");
    }

    private static void SubmitLongJob(BenchPool pool, Group newGroup, int classes)
    {
        pool.Token = pool.Send<TokenView>(HttpMethod.Post, "/groups", newGroup).Token;
        pool.Fit($"--classes {classes} --restarts 10000 --detach");
    }

    private static Dictionary<string, double> SecondsByGroup(BenchPool pool) =>
        pool.Get<GroupView[]>("/groups").ToDictionary(view => view.Group.Name, view => view.Seconds);
}
