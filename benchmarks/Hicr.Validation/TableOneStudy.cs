using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>A cohort from one of the paper's designs A, B and C, analysed with default settings.</summary>
internal sealed record PaperCohort(string Name, CohortDesign Design, Cohort Cohort, Analysis Analysis);

/// <summary>The paper's Table 1: the slopes that are recovered from each of its designs.</summary>
internal static class TableOneStudy
{
    private static readonly Lazy<PaperCohort[]> Fitted = new(() => [Analyse("A"), Analyse("B"), Analyse("C")]);

    /// <summary>Fitted once, for every study that uses them.</summary>
    public static IReadOnlyList<PaperCohort> PaperCohorts => Fitted.Value;

    public static Table Run() =>
        new(
            ["design", "L chosen", "weight", "risk", "true slope of z1", "z1", "z2", "z3"],
            [.. PaperCohorts.SelectMany(Rows)]
        );

    private static PaperCohort Analyse(string name)
    {
        var design = PaperDesigns.Find($"table1-{name.ToLowerInvariant()}")!;
        var cohort = Draw(design, seed: 1);
        return new PaperCohort(name, design, cohort, Fit(cohort, FitSettings.Standard, Environment.ProcessorCount));
    }

    /// <summary>A row for each class and risk.</summary>
    private static IEnumerable<string[]> Rows(PaperCohort paper)
    {
        var best = paper.Analysis.Result.Best;
        foreach (var classSlopes in SlopesByClass(best))
        {
            // In every design the first slope is positive in the first class, and negative in the second.
            var trueClass = paper.Design.Classes[classSlopes[0].Beta > 0 ? 0 : 1];
            var weight = best.Weights[classSlopes[0].Class - 1];
            foreach (var (risk, slopes) in classSlopes.GroupBy(slope => slope.Risk).Index())
            {
                var trueSlope = trueClass.Beta[risk][0];
                var estimates = slopes.Zip(paper.Cohort.Covariates, FormatPerUnit);
                yield return
                [
                    paper.Name,
                    $"{best.Classes}",
                    $"{weight:0.00}",
                    slopes.Key,
                    $"{trueSlope}",
                    .. estimates,
                ];
            }
        }
    }

    /// <summary>Slopes are fitted per standard deviation, and the designs give them per unit.</summary>
    private static string FormatPerUnit(Coefficient slope, Covariate covariate) =>
        $"{slope.Beta / covariate.Sd:0.00} ± {slope.Se / covariate.Sd:0.00}";
}
