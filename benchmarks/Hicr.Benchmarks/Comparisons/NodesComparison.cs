namespace Hicr.Benchmarks.Comparisons;

/// <summary>What a pool costs: the same job on two threads of one process, and on two nodes that share the cores with their seed and client.</summary>
internal static class NodesComparison
{
    private const int Rows = 10_000;

    public static void Run(Bench bench)
    {
        // Two short runs give the cost of a restart, and so the number that takes a minute on this machine. No pool runs yet.
        var data = bench.Simulate("table1-b", Rows);
        var (few, more) = (Local(2).Seconds, Local(42).Seconds);
        var restarts = (int)Math.Clamp(2 + (40 * (BenchPool.Seconds - few) / Math.Max(more - few, 0.1)), 2, 10_000);
        var here = Local(restarts);

        // A pool is a service, so it has run a job before. With another seed, none of that job's results can be reused.
        using var pool = new BenchPool(bench, "nodes", Rows);
        pool.AddNodes(2, threads: 1);
        pool.Fit($"{Grid(20)} --seed 2");
        var there = pool.Fit(Grid(restarts));

        var ratio = there.Seconds / here.Seconds;
        Bench.Report(
            "Two one-thread nodes against --threads 2",
            $"{there.Seconds:0.0} against {here.Seconds:0.0} s: {ratio:0.00} times; {(there.Output == here.Output ? "the same" : "another")} result",
            "at most 1.15 times",
            ratio <= 1.15 && there.Output == here.Output
        );

        Timed Local(int count) => bench.Fit(data, [.. Grid(count).Split(' '), "--threads", "2"]);
    }

    private static string Grid(int restarts) =>
        $"--classes 1-4 --knots 2,4 --baseline even --restarts {restarts} --json";
}
