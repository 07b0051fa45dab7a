using System.Text.Json;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>How a whole process's time and memory go from no work at all to a biobank.</summary>
internal static class ScaleComparison
{
    public static void RunStartUp(Bench bench)
    {
        var help = Bench.Median(11, () => bench.Run(Bench.Program, "--help")).Seconds;
        Bench.Report("`hicr --help`", $"{help:0.00} s", "under 0.15 s", help < 0.15);
        var cell = bench
            .FitMedian(7, Bench.Shared("data/pbc.csv"), "--classes", "2", "--knots", "2", "--baseline", "quantile")
            .Seconds;
        Bench.Report("one cell of pbc", $"{cell:0.00} s", "under 1.2 s", cell < 1.2);
    }

    public static void RunRows(Bench bench)
    {
        var (small, large) = (Fit(100_000), Fit(1_000_000));
        Bench.Report(
            "100,000 to 1,000,000 rows",
            $"{small.Seconds:0.0} to {large.Seconds:0.0} s: {large.Seconds / small.Seconds:0.0} times; {large.MiB:0} MiB",
            "at most 12 times, under 1.5 GiB",
            large.Seconds <= 12 * small.Seconds && large.MiB < 1536
        );

        Timed Fit(int rows) =>
            bench.Fit(bench.Simulate("table1-b", rows), "--classes", "1-3", "--knots", "4", "--baseline", "quantile");
    }

    public static void RunBiobank(Bench bench)
    {
        // Three classes, so that the grid holds models that are too small, right and too large.
        var random = new Random(1);
        var design = new
        {
            end_of_trial = 15,
            risks = Enumerable.Range(1, 4).Select(r => new { rate = 0.04 / r, shape = 0.8 + 0.2 * r }),
            classes = new[] { 0.5, 0.3, 0.2 }.Select(weight => new
            {
                weight,
                beta = Enumerable
                    .Range(0, 4)
                    .Select(_ => Enumerable.Range(0, 20).Select(_ => 0.6 * random.NextDouble() - 0.3)),
                frailty = Enumerable.Range(0, 4).Select(_ => 2 * random.NextDouble() - 1),
            }),
        };
        File.WriteAllText(bench.Scratch("biobank.json"), JsonSerializer.Serialize(design));
        var run = bench.Fit(
            bench.Simulate(bench.Scratch("biobank.json"), 500_000),
            "--classes",
            "1-4",
            "--knots",
            "4",
            "--baseline",
            "quantile"
        );
        Bench.Report(
            "500,000 rows, p = 20, R = 4, L ≤ 4",
            $"{run.Seconds:0} s, {run.MiB:0} MiB; chose L = {Files.Json.ResultJson.Read(bench.Output).Best.Classes} of a true 3",
            "under 600 s and 2 GiB",
            run.Seconds < 600 && run.MiB < 2048
        );
    }

    public static void RunThreads(Bench bench)
    {
        var (one, two) = (Fit("1"), Fit("2"));
        Bench.Report(
            "two threads against one",
            $"{one:0.0} to {two:0.0} s: {one / two:0.00} times",
            "1.85 times",
            one / two >= 1.85
        );

        double Fit(string threads) =>
            bench
                .Fit(
                    Bench.Shared("data/flchain.csv"),
                    "--knots",
                    "2,3,4",
                    "--baseline",
                    "quantile",
                    "--restarts",
                    "50",
                    "--threads",
                    threads
                )
                .Seconds;
    }

    public static void RunGaussian(Bench bench)
    {
        var run = bench.Fit(Bench.Shared("data/mgus2.csv"), "--model", "gaussian", "--knots", "2");
        Bench.Report(
            "`gaussian` on mgus2, K = 2, both baselines",
            $"{run.Seconds:0.0} s",
            "under 60 s",
            run.Seconds < 60
        );
    }
}
