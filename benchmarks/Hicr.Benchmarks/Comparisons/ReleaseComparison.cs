namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// Whole processes against those of version 0.2.0, which searches every cell in full and has no terms.
/// </summary>
internal static class ReleaseComparison
{
    private const string NoShapes = "--shapes none";

    public static void RunGrid(Bench bench)
    {
        foreach (var cohort in (string[])["pbc", "mgus2", "flchain"])
        {
            var data = Bench.Shared($"data/{cohort}.csv");
            var runs = Bench.MediansInTurn(
                runs: 3,
                () => Fit(bench, Bench.Earlier, data, "--quiet"),
                () => Fit(bench, Bench.Program, data, NoShapes),
                () => Fit(bench, Bench.Program, data, "--quiet")
            );
            Report($"{cohort}, default grid, `{NoShapes}`", runs[1], runs[0]);
            Report($"{cohort}, default analysis", runs[2], runs[0]);
        }
    }

    public static void RunStartUp(Bench bench)
    {
        var data = Bench.Shared("data/pbc.csv");
        CompareFits(bench, "one cell of pbc", runs: 11, data, "--classes 2 --knots 2 --baseline quantile");

        var people = bench.Scratch("ten.csv");
        File.WriteAllLines(people, File.ReadLines(data).Take(11));
        var runs = Bench.MediansInTurn(runs: 21, () => Predict(Bench.Earlier), () => Predict(Bench.Program));
        Report("`predict` for ten people", runs[1], runs[0]);

        Measurement Predict(string program) =>
            bench.Run(program, "predict", Folder(bench, program), people, "--times", "365,1825,3650");
    }

    public static void RunGaussian(Bench bench) =>
        CompareFits(
            bench,
            "`gaussian` on mgus2",
            runs: 3,
            Bench.Shared("data/mgus2.csv"),
            "--model gaussian --knots 2"
        );

    public static void RunBiobank(Bench bench)
    {
        const string Grid = "--classes 1-4 --knots 4 --baseline quantile";
        CompareFits(bench, "500,000 rows, p = 20, R = 4, L 1–4", runs: 1, Biobank.Simulate(bench), Grid);
        Bench.Report(
            "its winner",
            $"{Biobank.Winner(bench.Output)}; 0.2.0: {Biobank.Winner(Folder(bench, Bench.Earlier))}"
        );
    }

    private static void CompareFits(Bench bench, string work, int runs, string data, string options)
    {
        var medians = Bench.MediansInTurn(
            runs,
            () => Fit(bench, Bench.Earlier, data, options),
            () => Fit(bench, Bench.Program, data, $"{options} {NoShapes}")
        );
        Report(work, medians[1], medians[0]);
    }

    private static Measurement Fit(Bench bench, string program, string data, string options)
    {
        var allOptions = Bench.Words($"--time time --event event --overwrite {options}");
        return bench.Run(program, ["fit", data, "--out", Folder(bench, program), .. allOptions]);
    }

    private static string Folder(Bench bench, string program) =>
        program == Bench.Program ? bench.Output : bench.Scratch("earlier");

    private static void Report(string work, Measurement now, Measurement earlier) =>
        Bench.Report(
            work,
            $"{now.Seconds:0.00} against {earlier.Seconds:0.00} s: {earlier.Seconds / now.Seconds:0.00} times; "
                + $"{now.MiB:0} against {earlier.MiB:0} MiB"
        );
}
