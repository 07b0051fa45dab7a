using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Files.Output;

namespace Hicr.Validation;

/// <summary>The default analysis of mgus2, which stands in for the paper's own cohort.</summary>
internal static class RealCohortStudy
{
    public static Table Run()
    {
        var cohort = Study.ReadPublic("mgus2");
        var best = Study.Fit(cohort, FitSettings.Standard, Environment.ProcessorCount).Result.Best;
        var cox = ClassicalResult.Fit(cohort, Ties.Efron, Engine.Cores.One).Result.Cox;

        List<string[]> rows = [];
        var slopes = best.Coefficients.Where(coefficient => coefficient.Term != Covariate.Frailty);
        foreach (var classSlopes in slopes.GroupBy(slope => (slope.Risk, slope.Term)))
        {
            var (risk, term) = classSlopes.Key;
            var riskName = risk == "1" ? "progression" : "death";
            var classRatios = classSlopes.Select(slope => RatioText.Format(slope.HazardRatio, slope.Low, slope.High));
            var coxRatio = RatioText.Format(cox.Single(slope => slope.Risk == risk && slope.Term == term));
            rows.Add([riskName, RatioText.Label(term, classSlopes.First().Incomplete), .. classRatios, coxRatio]);
        }

        var classHeadings = best.Weights.Select(
            (weight, latent) => best.Classes == 1 ? "hicr" : $"class {latent + 1} ({100 * weight:0}%)"
        );
        return new Table(["risk", "covariate", .. classHeadings, "Cox"], rows);
    }
}
