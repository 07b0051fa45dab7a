namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// What a pool costs: the same job on two threads of one process, and on two nodes that share the cores with their
/// seed and client.
/// </summary>
internal static class NodesComparison
{
    private const int Rows = 10_000;
    private const int FewRestarts = 2;
    private const int MoreRestarts = 42;
    private const int MostRestarts = 10_000;

    public static void Run(Bench bench)
    {
        // The local runs come first, so that no pool competes with them.
        var data = bench.Simulate("table1-b", Rows);
        var restarts = RestartsToFillTheTime(bench, data);
        var local = FitLocally(bench, data, restarts);

        // A pool is a service, so it has run a job before. With another seed, none of that job's results is reused.
        using var pool = new BenchPool(bench, "nodes", Rows);
        pool.AddNodes(2, threads: 1);
        pool.Fit($"{Grid(restarts: 20)} --seed 2");
        var pooled = pool.Fit(Grid(restarts));

        var ratio = pooled.Seconds / local.Seconds;
        var agreement = pooled.Output == local.Output ? "the same result" : "another result";
        Bench.Report(
            "Two one-thread nodes against --threads 2",
            $"{pooled.Seconds:0.0} against {local.Seconds:0.0} s: {ratio:0.00} times; {agreement}"
        );
    }

    /// <summary>Extrapolates from two short runs to the number that takes <see cref="BenchPool.Seconds"/>.</summary>
    private static int RestartsToFillTheTime(Bench bench, string data)
    {
        var fewSeconds = FitLocally(bench, data, FewRestarts).Seconds;
        var moreSeconds = FitLocally(bench, data, MoreRestarts).Seconds;
        var secondsPerRestart = Math.Max(moreSeconds - fewSeconds, 0.1) / (MoreRestarts - FewRestarts);
        var restarts = FewRestarts + (BenchPool.Seconds - fewSeconds) / secondsPerRestart;
        return (int)Math.Clamp(restarts, FewRestarts, MostRestarts);
    }

    private static Measurement FitLocally(Bench bench, string data, int restarts) =>
        bench.Fit(data, $"{Grid(restarts)} --threads 2");

    private static string Grid(int restarts) =>
        $"--classes 1-4 --knots 2,4 --baseline even --restarts {restarts} --json";
}
