using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Files.Input;
using Hicr.Files.Output;

namespace Hicr.Validation;

/// <summary>The default analysis of mgus2, which stands in for the paper's own cohort.</summary>
internal static class RealCohortStudy
{
    public static Table Run()
    {
        var folder = Environment.GetEnvironmentVariable("HICR_SHARED") ?? Path.Combine("..", "shared");
        var cohort = DatasetReader
            .Read(Path.Combine(folder, "data", "mgus2.csv"), new ReadOptions { Time = "time", Event = "event" })
            .Cohort;
        var best = Study.Fit(cohort, new FitSettings(), Environment.ProcessorCount).Result.Best;
        var cox = ClassicalResult.Fit(cohort, Ties.Efron, Engine.Cores.One).Item1.Cox;
        return new(
            ["risk", "covariate", .. best.Weights.Select((weight, l) => $"class {l + 1} ({100 * weight:0}%)"), "Cox"],
            [
                .. best
                    .Coefficients.Where(one => one.Term != Covariate.Frailty)
                    .GroupBy(one => (one.Risk, one.Term))
                    .Select(term =>
                        (string[])
                            [
                                term.Key.Risk == "1" ? "progression" : "death",
                                term.Key.Term,
                                .. term.Select(one => RatioText.Format(one.HazardRatio, one.Low, one.High)),
                                RatioText.Format(cox.Single(one => (one.Risk, one.Term) == term.Key)),
                            ]
                    ),
            ]
        );
    }
}
