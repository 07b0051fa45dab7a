namespace Hicr.Benchmarks.Comparisons;

/// <summary>How a whole process's time goes with its rows and its threads.</summary>
internal static class ScaleComparison
{
    public static void RunRows(Bench bench)
    {
        const string Grid = "--classes 1-3 --knots 4 --baseline quantile";
        var small = bench.Fit(bench.Simulate("table1-b", rows: 100_000), Grid);
        var large = bench.Fit(bench.Simulate("table1-b", rows: 1_000_000), Grid);
        var ratio = large.Seconds / small.Seconds;
        Bench.Report(
            "100,000 to 1,000,000 rows",
            $"{small.Seconds:0.0} to {large.Seconds:0.0} s: {ratio:0.0} times; {large.MiB:0} MiB"
        );
    }

    public static void RunThreads(Bench bench)
    {
        const string Grid = "--knots 2,3,4 --baseline quantile --restarts 50";
        var data = Bench.Shared("data/flchain.csv");
        var oneThread = bench.Fit(data, $"{Grid} --threads 1").Seconds;
        var twoThreads = bench.Fit(data, $"{Grid} --threads 2").Seconds;
        var speedUp = oneThread / twoThreads;
        Bench.Report("two threads against one", $"{oneThread:0.0} to {twoThreads:0.0} s: {speedUp:0.00} times");
    }
}
