using System.Globalization;
using System.Text.Json;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// The curves against a sweep of a single cell, with 20 covariates, 4 risks and 4 classes. A second run finds the sweep
/// in the journal, so its time bounds the curves from above: it also reads the table, fits Cox and Fine–Gray and writes
/// the report.
/// </summary>
internal static class CurvesComparison
{
    private const int Classes = 4;
    private const int Risks = 4;
    private const int Covariates = 20;

    public static void Run(Bench bench)
    {
        var rowsText = Environment.GetEnvironmentVariable("HICR_BENCH_ROWS") ?? "500000";
        var rows = int.Parse(rowsText, CultureInfo.InvariantCulture);
        var data = bench.Simulate(bench.WriteDesign(Design()), rows);

        var options =
            $"--time time --event event --classes {Classes} --knots 3 --baseline even "
            + "--shapes none --quiet --json";
        string[] fit = ["fit", data, "--out", bench.Scratch("curves"), .. Bench.Words(options)];
        var withSweep = bench.Run(Bench.Program, fit);
        var withoutSweep = bench.Run(Bench.Program, fit);

        var best = JsonElement.Parse(withoutSweep.Output).GetProperty("best");
        if (best.GetProperty("point_covariance").ValueKind == JsonValueKind.Null)
            throw new InvalidOperationException("The fit has no error bars, so the bands were not timed.");

        var sweepSeconds = withSweep.Seconds - withoutSweep.Seconds;
        Bench.Report(
            $"Curves with bands, classical methods and files, {rows} rows",
            $"{withoutSweep.Seconds:0.0} s against {sweepSeconds:0.0} s for one cell's sweep"
        );
    }

    private static object Design()
    {
        var risks = Enumerable.Range(0, Risks).Select(risk => new { rate = 0.02 + 0.01 * risk });
        var classes = Enumerable
            .Range(0, Classes)
            .Select(latent => new { weight = 1.0 / Classes, beta = Slopes(latent) });
        return new
        {
            risks,
            classes,
            end_of_trial = 30,
        };
    }

    /// <summary>As [risk][covariate]. The sine is only a way to give every class a different pattern.</summary>
    private static double[][] Slopes(int latent)
    {
        var slopes = new double[Risks][];
        for (var risk = 0; risk < Risks; risk++)
        {
            slopes[risk] = new double[Covariates];
            for (var covariate = 0; covariate < Covariates; covariate++)
                slopes[risk][covariate] = 0.6 * Math.Sin((1 + latent) * (1 + covariate) + 2 * risk);
        }

        return slopes;
    }
}
