namespace Hicr.Benchmarks.Comparisons;

/// <summary>What a pool costs: the same job on two threads of one process, and on two nodes that share the cores with their seed and client.</summary>
internal static class NodesComparison
{
    public static void Run(Bench bench)
    {
        using var pool = new BenchPool(bench, "nodes", rows: 10_000);
        pool.AddNodes(2, threads: 1);

        // Two short runs give the cost of a restart, and so the number that takes a minute on this machine.
        var (few, more) = (Local(2).Seconds, Local(22).Seconds);
        var restarts = (int)Math.Clamp(2 + (20 * (BenchPool.Seconds - few) / Math.Max(more - few, 0.1)), 2, 10_000);

        var here = Local(restarts);
        var there = pool.Fit(Grid(restarts));
        var ratio = there.Seconds / here.Seconds;
        Bench.Report(
            "Two one-thread nodes against --threads 2",
            $"{there.Seconds:0.0} against {here.Seconds:0.0} s: {ratio:0.00} times; {(there.Output == here.Output ? "the same" : "another")} result",
            "at most 1.15 times", ratio <= 1.15 && there.Output == here.Output);

        Timed Local(int count) => pool.Fit($"{Grid(count)} --threads 2", isLocal: true);
    }

    private static string Grid(int restarts) => $"--classes 1-3 --knots 2,4 --baseline even --restarts {restarts} --json";
}
