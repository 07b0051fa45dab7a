using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using MathNet.Numerics.Statistics;

namespace Hicr.Engine.Analyses.Bootstrap;

/// <summary>A fit's estimates, each with the 2.5% and 97.5% quantiles of its values in the resamples.</summary>
/// <param name="result">The fit.</param>
/// <param name="cohort">Its cohort.</param>
/// <param name="refits">The resamples that converged.</param>
internal sealed class PercentileIntervals(AnalysisResult result, Cohort cohort, IReadOnlyList<Refit> refits)
{
    private readonly BestModel best = result.Best;
    private readonly FittedModel fitted = StoredModel.Restore(result);

    public List<WeightInterval> Weights()
    {
        List<WeightInterval> intervals = [];
        for (var l = 0; l < best.Weights.Count; l++)
        {
            var (low, high) = Limits(refit => refit.Weights[l]);
            intervals.Add(new WeightInterval(l + 1, best.Weights[l], low, high));
        }
        return intervals;
    }

    /// <summary>The ratios that are estimated, which leaves out the frailties that are fixed at 0.</summary>
    public List<RatioInterval> HazardRatios()
    {
        List<RatioInterval> intervals = [];
        foreach (var (coefficient, slot) in best.Coefficients.Zip(CoefficientSlot.List(fitted.Model, cohort)))
        {
            if (slot.Parameter is not { } parameter)
                continue;

            var (low, high) = Limits(refit => refit.Fit!.Point[parameter] / slot.Covariate.Sd);
            intervals.Add(
                new RatioInterval(
                    coefficient.Class,
                    coefficient.Risk,
                    coefficient.Term,
                    coefficient.HazardRatio,
                    Coefficient.Ratio(low),
                    Coefficient.Ratio(high)
                )
                {
                    Incomplete = coefficient.Incomplete,
                }
            );
        }
        return intervals;
    }

    public List<SurvivalInterval> Curves(Cores cores)
    {
        var times = ResampleItem.Times(cohort);
        var survival = ResampleItem.Survival(fitted, cohort, times, cores);
        List<SurvivalInterval> intervals = [];
        for (var risk = 0; risk < cohort.Risks.Count; risk++)
        {
            for (var t = 0; t < times.Length; t++)
            {
                var (low, high) = Limits(refit => refit.Survival[risk][t]);
                intervals.Add(new SurvivalInterval(cohort.Risks[risk], times[t], survival[risk][t], low, high));
            }
        }
        return intervals;
    }

    // R's type 6 puts the k-th of n values at k/(n + 1), which is the chance that a new one falls below it.
    private (double Low, double High) Limits(Func<Refit, double> quantity)
    {
        var quantile = refits.Select(quantity).QuantileCustomFunc(QuantileDefinition.R6);
        return (quantile(0.025), quantile(0.975));
    }
}
