using Hicr.Files.Json;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>How a whole process's time and memory go from no work at all to a biobank.</summary>
internal static class ScaleComparison
{
    private const int BiobankRisks = 4;
    private const int BiobankCovariates = 20;

    public static void RunStartUp(Bench bench)
    {
        var help = Bench.Median(runs: 11, () => bench.Run(Bench.Program, "--help"));
        Bench.Report("`hicr --help`", $"{help.Seconds:0.00} s");

        var cell = bench.FitMedian(runs: 7, Bench.Shared("data/pbc.csv"), "--classes 2 --knots 2 --baseline quantile");
        Bench.Report("one cell of pbc", $"{cell.Seconds:0.00} s");
    }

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

    public static void RunBiobank(Bench bench)
    {
        var data = bench.Simulate(bench.WriteDesign(BiobankDesign()), rows: 500_000);
        var run = bench.Fit(data, "--classes 1-4 --knots 4 --baseline quantile");
        var chosen = ResultJson.Read(bench.Output).Best.Classes;
        Bench.Report(
            "500,000 rows, p = 20, R = 4, L ≤ 4",
            $"{run.Seconds:0} s, {run.MiB:0} MiB; chose L = {chosen} of a true 3"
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

    public static void RunShapes(Bench bench)
    {
        foreach (var cohort in (string[])["pbc", "mgus2", "table1_b", "flchain"])
        {
            var data = Bench.Shared($"data/{cohort}.csv");
            var plain = bench.FitWithShapes(data, "none", "--quiet").Seconds;
            var shaped = bench.FitWithShapes(data, "auto", "--quiet").Seconds;
            Bench.Report(cohort, $"{shaped:0.0} against {plain:0.0} s: {shaped / plain:0.00} times");
        }
    }

    public static void RunGaussian(Bench bench)
    {
        var run = bench.Fit(Bench.Shared("data/mgus2.csv"), "--model gaussian --knots 2");
        Bench.Report("`gaussian` on mgus2, K = 2, both baselines", $"{run.Seconds:0.0} s");
    }

    /// <summary>Three classes, so that the grid holds models that are too small, right and too large.</summary>
    private static object BiobankDesign()
    {
        var random = new Random(1);
        double[] weights = [0.5, 0.3, 0.2];
        List<object> classes = [];
        foreach (var weight in weights)
        {
            var beta = new double[BiobankRisks][];
            for (var risk = 0; risk < BiobankRisks; risk++)
                beta[risk] = UniformAroundZero(random, BiobankCovariates, halfWidth: 0.3);
            var frailty = UniformAroundZero(random, BiobankRisks, halfWidth: 1);
            classes.Add(
                new
                {
                    weight,
                    beta,
                    frailty,
                }
            );
        }

        var risks = Enumerable
            .Range(1, BiobankRisks)
            .Select(risk => new { rate = 0.04 / risk, shape = 0.8 + 0.2 * risk });
        return new
        {
            end_of_trial = 15,
            risks,
            classes,
        };
    }

    private static double[] UniformAroundZero(Random random, int count, double halfWidth) =>
        [.. Enumerable.Range(0, count).Select(_ => 2 * halfWidth * random.NextDouble() - halfWidth)];
}
