using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.Optimisation;
using MathNet.Numerics.Statistics;

namespace Hicr.Engine.Analyses.Bootstrap;

internal sealed record WeightInterval(int Class, double Weight, double Low, double High);

internal sealed record RatioInterval(
    int Class,
    string Risk,
    string Term,
    double? HazardRatio,
    double? Low,
    double? High
);

internal sealed record SurvivalInterval(
    string Risk,
    double Time,
    double DecontaminatedSurvival,
    double Low,
    double High
);

/// <summary>The test of L classes against L − 1. <paramref name="Exceeding"/> of the usable resamples had a statistic at least as large.</summary>
internal sealed record ClassTest(int Classes, double Statistic, int Failed, int Exceeding, double? P);

/// <summary>The content of bootstrap.json: 95% percentile intervals over the resamples that did not fail.</summary>
internal sealed record BootstrapResult(
    int Format,
    string ResultDigest,
    int Resamples,
    int Failed,
    IReadOnlyList<WeightInterval> Weights,
    IReadOnlyList<RatioInterval> HazardRatios,
    IReadOnlyList<SurvivalInterval> Curves,
    ClassTest? ClassTest
)
{
    public static BootstrapResult Summarise(
        AnalysisResult result,
        string digest,
        Cohort cohort,
        BootstrapPlan plan,
        IReadOnlyDictionary<string, ItemResult> results,
        Cores cores
    )
    {
        var (best, model, times) = (result.Best, StoredModel.Restore(result).Model, Resample.Times(cohort));
        var all = plan.Resamples.Select(item => results[item.Key]).ToList();
        var usable = all.FindAll(one => one.Fit?.Stop == StopReason.Converged);
        if (usable.Count < 2)
            throw new InputException(
                $"{all.Count - usable.Count} of {all.Count} resamples failed, which leaves no intervals. A risk has too few events, or the model too many parameters."
            );

        var centre = Resample.Quantities(model, best.Point, cohort, times, cores);
        var limits = centre.Select((_, q) => Limits(one => one.Values[q])).ToArray();
        var ratios =
            from pair in best.Coefficients.Zip(model.Layout.Forms.SelectMany(form => form.Index()))
            where pair.Second.Item >= 0
            let sd = pair.Second.Index == 0 ? 1 : cohort.Covariates[pair.Second.Index - 1].Sd
            let ends = Limits(one => one.Fit!.Point[pair.Second.Item] / sd)
            select new RatioInterval(
                pair.First.Class,
                pair.First.Risk,
                pair.First.Term,
                pair.First.HazardRatio,
                Coefficient.Ratio(ends.Low),
                Coefficient.Ratio(ends.High)
            );
        var curves =
            from risk in cohort.Risks.Index()
            from time in times.Index()
            let q = best.Classes + risk.Index * times.Length + time.Index
            select new SurvivalInterval(risk.Item, time.Item, centre[q], limits[q].Low, limits[q].High);
        return new BootstrapResult(
            AnalysisResult.CurrentFormat,
            digest,
            all.Count,
            all.Count - usable.Count,
            [.. best.Weights.Select((weight, l) => new WeightInterval(l + 1, weight, limits[l].Low, limits[l].High))],
            [.. ratios],
            [.. curves],
            Test(best, plan, results)
        );

        (double Low, double High) Limits(Func<ItemResult, double> quantity)
        {
            var quantile = usable.Select(quantity).QuantileCustomFunc(QuantileDefinition.R6);
            return (quantile(0.025), quantile(0.975));
        }
    }

    private static ClassTest? Test(BestModel best, BootstrapPlan plan, IReadOnlyDictionary<string, ItemResult> results)
    {
        if (plan.NullFit(results) is not { } fewer)
            return null;
        var observed = NullCohort.Statistic(fewer, new Fit(best.Psi, best.LogLikelihood, best.Point, best.StopReason));
        var drawn = plan.Nulls(results).Select(item => results[item.Key].Values).ToList();
        var (failed, exceeding) = (
            drawn.Count(values => values is []),
            drawn.Count(values => values is [var statistic] && statistic >= observed)
        );
        return new ClassTest(
            best.Classes,
            observed,
            failed,
            exceeding,
            failed == drawn.Count ? null : (exceeding + 1.0) / (drawn.Count - failed + 1)
        );
    }
}
