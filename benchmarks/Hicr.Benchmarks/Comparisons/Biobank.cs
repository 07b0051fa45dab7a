using Hicr.Files.Json;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>A simulated cohort of 500,000 people in three classes.</summary>
internal static class Biobank
{
    private const int Risks = 4;
    private const int Covariates = 20;

    public static string Simulate(Bench bench) => bench.Simulate(bench.WriteDesign(Design()), rows: 500_000);

    public static string Winner(string folder)
    {
        var best = ResultJson.Read(folder).Best;
        return $"L = {best.Classes} of a true 3, K = {best.Knots}, {best.Terms.Count} terms, Ψ = {best.Psi:0.00}";
    }

    public static void RunDefault(Bench bench)
    {
        var run = bench.FitWithShapes(Simulate(bench), "auto", "--quiet");
        Bench.Report("500,000 rows, default analysis", $"{run.Seconds:0} s, {run.MiB:0} MiB; {Winner(bench.Output)}");
    }

    /// <summary>Three classes, so that the grid holds models that are too small, right and too large.</summary>
    private static object Design()
    {
        var random = new Random(1);
        double[] weights = [0.5, 0.3, 0.2];
        List<object> classes = [];
        foreach (var weight in weights)
        {
            var beta = new double[Risks][];
            for (var risk = 0; risk < Risks; risk++)
                beta[risk] = UniformAroundZero(random, Covariates, halfWidth: 0.3);
            var frailty = UniformAroundZero(random, Risks, halfWidth: 1);
            classes.Add(
                new
                {
                    weight,
                    beta,
                    frailty,
                }
            );
        }

        var risks = Enumerable.Range(1, Risks).Select(risk => new { rate = 0.04 / risk, shape = 0.8 + 0.2 * risk });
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
