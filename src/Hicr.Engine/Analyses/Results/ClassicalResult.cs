using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;

namespace Hicr.Engine.Analyses.Results;

/// <summary>β, its error, the hazard ratio and its 95% interval, all per raw unit. They are null where a flag says why.</summary>
internal sealed record ClassicalCoefficient(
    string Risk,
    string Term,
    double? Beta,
    double? Se,
    double? HazardRatio,
    double? Low,
    double? High,
    NoEstimate? Flag
);

/// <summary>The classical regressions as result.json holds them. Where Fine–Gray is left out, its list is empty and the reason is given.</summary>
internal sealed record ClassicalResult(
    IReadOnlyList<ClassicalCoefficient> Cox,
    IReadOnlyList<ClassicalCoefficient> FineGray,
    string? FineGrayLeftOut
)
{
    private const string DelayedEntry =
        "Fine–Gray regression is left out, because its censoring weights assume that everybody is followed from the same start, and entry is delayed here.";

    /// <summary>Fits every risk both ways. The Cox fits come back whole too, for their base hazards.</summary>
    public static (ClassicalResult Result, CoxFit[] Cox) Fit(Cohort cohort, Ties ties, Cores cores)
    {
        // In order of time, the passes over the rows read memory in sequence.
        int[] order = [.. Enumerable.Range(0, cohort.Rows)];
        Array.Sort(cohort.Time.ToArray(), order);
        cohort = cohort.Subset(order);
        var risks = cohort.Risks.Count;
        var censoring =
            cohort.Entry is { } entry && entry.AsSpan().ContainsAnyExcept(cohort.Origin) ? null : new Censoring(cohort);
        var cox = new CoxFit[risks];
        var fits = cores.Map(censoring is null ? risks : 2 * risks, i =>
            i < risks
                ? (cox[i] = CoxFit.Estimate(cohort, i, ties)).Regression
                : Inference.Classical.FineGray.Estimate(cohort, i - risks, censoring!)
        );
        return (
            new ClassicalResult(
                Describe(cohort, fits[..risks]),
                Describe(cohort, fits[risks..]),
                censoring is null ? DelayedEntry : null
            ),
            cox
        );
    }

    public IEnumerable<Warning> Warnings() => [.. Flagged("Cox", Cox), .. Flagged("Fine–Gray", FineGray)];

    private static IEnumerable<Warning> Flagged(string method, IEnumerable<ClassicalCoefficient> coefficients)
    {
        foreach (
            var kind in coefficients
                .Where(one => one.Flag is not null)
                .GroupBy(one => one.Flag == NoEstimate.NotEstimable)
        )
        {
            var which = string.Join(
                "; ",
                kind.GroupBy(one => one.Risk)
                    .Select(risk => $"{string.Join(", ", risk.Select(one => $"'{one.Term}'"))} for risk '{risk.Key}'")
            );
            yield return kind.Key
                ? new(
                    "classical-not-estimable",
                    $"{method} regression cannot estimate the coefficient of {which}: the events do not determine it."
                )
                : new(
                    "classical-infinite",
                    $"In {method} regression the coefficient of {which} runs off to infinity, so none is given. "
                        + "This happens when a level has no events, or all of them."
                );
        }
    }

    private static ClassicalCoefficient[] Describe(Cohort cohort, Regression[] fits) =>
        [
            .. fits.SelectMany(
                (fit, r) =>
                    cohort.Covariates.Select(
                        (term, j) =>
                        {
                            if (fit.Flags[j] is not null || !double.IsFinite(fit.StandardError(j)))
                                return new ClassicalCoefficient(
                                    cohort.Risks[r],
                                    term.Name,
                                    null,
                                    null,
                                    null,
                                    null,
                                    null,
                                    fit.Flags[j] ?? NoEstimate.NotEstimable
                                );
                            var one = Coefficient.FromEstimate(
                                0,
                                cohort.Risks[r],
                                term.Name,
                                fit.Beta[j],
                                fit.StandardError(j),
                                term.Sd
                            );
                            return new ClassicalCoefficient(
                                one.Risk,
                                one.Term,
                                one.Beta / term.Sd,
                                one.Se / term.Sd,
                                one.HazardRatio,
                                one.Low,
                                one.High,
                                null
                            );
                        }
                    )
            ),
        ];
}
