using System.Text.Json.Serialization;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;

namespace Hicr.Engine.Analyses.Results;

/// <summary>
/// β, its error, the hazard ratio and its 95% interval, per raw unit. They are null if a flag says why.
/// </summary>
internal sealed record ClassicalCoefficient(
    string Risk,
    string Term,
    double? Beta,
    double? Se,
    double? HazardRatio,
    double? Low,
    double? High,
    NoEstimate? Flag
)
{
    /// <summary>With imputations: the fraction of missing information.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Fmi { get; init; }
}

/// <summary>The classical regressions as result.json holds them.</summary>
/// <param name="Cox">Cause-specific Cox regression of each risk.</param>
/// <param name="FineGray">Fine–Gray regression of each risk.</param>
/// <param name="FineGrayLeftOut">Why that list is empty, if it was left out.</param>
internal sealed record ClassicalResult(
    IReadOnlyList<ClassicalCoefficient> Cox,
    IReadOnlyList<ClassicalCoefficient> FineGray,
    string? FineGrayLeftOut
)
{
    private const string DelayedEntry =
        "Fine–Gray regression is left out, because its censoring weights assume that everybody is followed from "
        + "the same start, and entry is delayed here.";

    private const string ChangingCovariates =
        "Fine–Gray regression is left out, because with intervals it would need people's covariates after a "
        + "competing event.";

    /// <summary>
    /// The tests of proportional hazards in Cox regression. There are none under sampling weights or with
    /// imputations, where they are not valid. Null in a result of version 0.2.
    /// </summary>
    public IReadOnlyList<ProportionalityCheck>? ProportionalHazards { get; init; }

    /// <summary>Fits every risk both ways. The Cox fits come back whole too, for their base hazards.</summary>
    /// <param name="cohort">The people.</param>
    /// <param name="ties">How Cox regression treats tied times.</param>
    /// <param name="cores">They change no number.</param>
    /// <param name="columns">The columns behind the covariates. By default each covariate is one.</param>
    public static (ClassicalResult Result, CoxFit[] Cox) Fit(
        Cohort cohort,
        Ties ties,
        Cores cores,
        IReadOnlyList<CovariateColumn>? columns = null
    )
    {
        // In order of time, the passes over the rows read memory in sequence.
        var sorted = SortByTime(cohort);
        var risks = cohort.Risks.Count;
        var cox = ForEachRisk((rows, risk) => CoxFit.Estimate(rows, risk, ties), CoxFit.Pool);

        columns ??= DataSummary.Describe(cohort).Columns;
        var testedRisks = cohort.SamplingWeights is null && cohort.Imputations.Count == 1 ? risks : 0;
        var checks = cores.Map(testedRisks, risk =>
            ProportionalityCheck.Run(sorted, columns, risk, ties, cox[risk].Regression)
        );
        var coxAlone = new ClassicalResult(
            Describe(cohort, [.. cox.Select(fit => fit.Regression)]),
            [],
            WhyNoFineGray(cohort)
        )
        {
            ProportionalHazards = [.. checks.SelectMany(ofRisk => ofRisk)],
        };
        if (coxAlone.FineGrayLeftOut is not null)
            return (coxAlone, cox);

        var fineGray = ForEachRisk(Inference.Classical.FineGray.Estimate, Regression.Pool);
        return (coxAlone with { FineGray = Describe(cohort, fineGray) }, cox);

        T[] ForEachRisk<T>(Func<Cohort, int, T> estimate, Func<IReadOnlyList<T>, int, T> pool)
        {
            var count = sorted.Imputations.Count;
            var fits = cores.Map(risks * count, i => estimate(sorted.Imputations[i % count], i / count));
            return [.. fits.Chunk(count).Zip(cohort.Events, pool)];
        }
    }

    /// <summary>Names the coefficients that have no value.</summary>
    public IEnumerable<Warning> Warnings() => [.. Warnings("Cox", Cox), .. Warnings("Fine–Gray", FineGray)];

    private static string? WhyNoFineGray(Cohort cohort)
    {
        if (cohort.Imputations.Any(own => own.Paths is not null))
            return ChangingCovariates;
        return cohort.Entry.AsSpan().ContainsAnyExcept(cohort.Origin) ? DelayedEntry : null;
    }

    private static Cohort SortByTime(Cohort cohort)
    {
        int[] order = [.. Enumerable.Range(0, cohort.Rows)];
        Array.Sort(cohort.Time.ToArray(), order);
        return cohort.Subset(order);
    }

    private static List<ClassicalCoefficient> Describe(Cohort cohort, Regression[] fits)
    {
        List<ClassicalCoefficient> coefficients = [];
        foreach (var (risk, fit) in cohort.Risks.Zip(fits))
        {
            foreach (var (j, covariate) in cohort.Covariates.Index())
                coefficients.Add(Describe(risk, covariate, fit, j));
        }
        return coefficients;
    }

    /// <summary>Turns β and its error per standard deviation into raw units.</summary>
    private static ClassicalCoefficient Describe(string risk, Covariate covariate, Regression fit, int term)
    {
        var beta = fit.Beta[term];
        var se = fit.StandardError(term);
        var flag = fit.Flags[term];
        var (name, _, sd) = covariate;
        if (flag is not null || !double.IsFinite(se))
            return new ClassicalCoefficient(risk, name, null, null, null, null, null, flag ?? NoEstimate.NotEstimable);

        var ratio = Coefficient.FromEstimate(latentClass: 0, risk, name, beta, se, sd, fit.Pooling?[term]);
        return new ClassicalCoefficient(risk, name, beta / sd, se / sd, ratio.HazardRatio, ratio.Low, ratio.High, null)
        {
            Fmi = ratio.Fmi,
        };
    }

    private static IEnumerable<Warning> Warnings(string method, IEnumerable<ClassicalCoefficient> coefficients)
    {
        var flagged = coefficients.Where(coefficient => coefficient.Flag is not null);
        foreach (var kind in flagged.GroupBy(coefficient => coefficient.Flag == NoEstimate.NotEstimable))
        {
            var isNotEstimable = kind.Key;
            var names = Name(kind);
            yield return isNotEstimable
                ? new Warning(
                    "classical-not-estimable",
                    $"{method} regression cannot estimate the coefficient of {names}: the events do not determine it."
                )
                : new Warning(
                    "classical-infinite",
                    $"In {method} regression the coefficient of {names} runs off to infinity, so none is given. "
                        + "This happens when a level has no events, or all of them."
                );
        }
    }

    /// <summary>For instance: 'age', 'sex' for risk '1'; 'age' for risk '2'.</summary>
    private static string Name(IEnumerable<ClassicalCoefficient> coefficients)
    {
        var termsByRisk = coefficients.GroupBy(coefficient => coefficient.Risk, coefficient => $"'{coefficient.Term}'");
        return string.Join("; ", termsByRisk.Select(terms => $"{string.Join(", ", terms)} for risk '{terms.Key}'"));
    }
}
