using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using MathNet.Numerics;

namespace Hicr.Engine.Analyses.Results;

/// <summary>
/// The test of proportional hazards for one column in one risk's Cox regression, or for all together.
/// </summary>
/// <param name="Risk">The risk.</param>
/// <param name="Term">The column, with all its levels if it is a factor; or <see cref="Global"/>.</param>
/// <param name="ChiSquare">The statistic.</param>
/// <param name="Degrees">Its degrees of freedom.</param>
/// <param name="P">Small if the effect changes with time.</param>
internal sealed record ProportionalityCheck(string Risk, string Term, double ChiSquare, int Degrees, double P)
{
    public const string Global = "(global)";

    /// <summary>One risk's tests. There are none if a coefficient has no finite estimate.</summary>
    public static List<ProportionalityCheck> Run(
        Cohort cohort,
        IReadOnlyList<CovariateColumn> columns,
        int risk,
        Ties ties,
        Regression cox
    )
    {
        List<ProportionalityCheck> checks = [];
        if (columns.Count == 0 || cox.Flags.Any(flag => flag is not null))
            return checks;

        var test = new ProportionalHazardsTest(cohort, risk, ties, cox);
        var next = 0;
        foreach (var column in columns)
        {
            var terms = column.Terms().Count();
            Add(column.Name, next, terms);
            next += terms;
        }
        Add(Global, 0, cohort.Covariates.Count);
        return checks;

        void Add(string term, int first, int degrees)
        {
            if (test.ChiSquare(first, degrees) is not { } chiSquare)
                return;

            // The upper tail of χ² directly: one minus the lower tail would round a small p to 0.
            var p = SpecialFunctions.GammaUpperRegularized(degrees / 2.0, chiSquare / 2);
            checks.Add(new ProportionalityCheck(cohort.Risks[risk], term, chiSquare, degrees, p));
        }
    }
}
