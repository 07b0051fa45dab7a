using System.Text.Json;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// The curves against a sweep of a single cell, with 20 covariates, 4 risks and 4 classes. A second run finds the sweep in
/// the journal, so its time bounds the curves from above: it also reads the table, fits Cox and Fine–Gray and writes the report.
/// </summary>
internal static class CurvesComparison
{
    public static void Run(Bench bench)
    {
        var rows = Environment.GetEnvironmentVariable("HICR_BENCH_ROWS") ?? "500000";
        var four = Enumerable.Range(0, 4);
        var classes = four.Select(l => new
        {
            weight = 0.25,
            beta = four.Select(r => Enumerable.Range(0, 20).Select(j => 0.6 * Math.Sin((1 + l) * (1 + j) + 2 * r))),
        });
        var design = new
        {
            risks = four.Select(r => new { rate = 0.02 + 0.01 * r }),
            classes,
            end_of_trial = 30,
        };
        File.WriteAllText(bench.Scratch("curves.json"), JsonSerializer.Serialize(design));
        File.WriteAllText(
            bench.Scratch("curves.csv"),
            bench.Run(Bench.Program, "simulate", "--design", bench.Scratch("curves.json"), "--rows", rows).Output
        );

        string[] fit =
        [
            "fit",
            bench.Scratch("curves.csv"),
            "--time",
            "time",
            "--event",
            "event",
            "--out",
            bench.Scratch("curves"),
            "--classes",
            "4",
            "--knots",
            "3",
            "--baseline",
            "even",
            "--quiet",
            "--json",
        ];
        var (whole, rest) = (bench.Run(Bench.Program, fit), bench.Run(Bench.Program, fit));
        if (
            JsonElement.Parse(rest.Output).GetProperty("best").GetProperty("point_covariance").ValueKind
            == JsonValueKind.Null
        )
            throw new InvalidOperationException("The fit has no error bars, so the bands were not timed.");
        var sweep = whole.Seconds - rest.Seconds;
        Bench.Report(
            $"Curves with bands, classical methods and files, {rows} rows",
            $"{rest.Seconds:0.0} s against {sweep:0.0} s for one cell's sweep",
            "less than the sweep",
            rest.Seconds < sweep
        );
    }
}
