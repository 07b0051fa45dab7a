using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Analyses.Bootstrap;

/// <summary>A class's share of the cohort.</summary>
internal sealed record WeightInterval(int Class, double Weight, double Low, double High);

/// <summary>A hazard ratio per raw unit. A value too large for a number is null.</summary>
internal sealed record RatioInterval(
    int Class,
    string Risk,
    string Term,
    double? HazardRatio,
    double? Low,
    double? High
)
{
    /// <summary>See <see cref="Coefficient.Incomplete"/>.</summary>
    public bool Incomplete { get; init; }
}

/// <summary>The whole cohort's decontaminated survival at one time.</summary>
internal sealed record SurvivalInterval(
    string Risk,
    double Time,
    double DecontaminatedSurvival,
    double Low,
    double High
);

/// <summary>The bootstrap likelihood ratio test of L classes against L − 1.</summary>
/// <param name="Classes">L.</param>
/// <param name="Statistic">Twice the gain in log L in the user's cohort.</param>
/// <param name="Failed">The draws that gave no statistic.</param>
/// <param name="Exceeding">The draws whose statistic was at least as large.</param>
/// <param name="P">(exceeding + 1) / (usable draws + 1), or null if every draw failed.</param>
internal sealed record ClassTest(int Classes, double Statistic, int Failed, int Exceeding, double? P)
{
    /// <summary>The shape terms that serve L − 1 best, which both sides have. Null in a file of version 0.2.</summary>
    public IReadOnlyList<NamedTerm>? Shapes { get; init; }
}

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
    /// <param name="result">The fit that was bootstrapped.</param>
    /// <param name="digest">Its digest, by which the file says which fit it belongs to.</param>
    /// <param name="cohort">The fit's cohort.</param>
    /// <param name="outcome">What the bootstrap found.</param>
    /// <param name="cores">For the fit's own curves.</param>
    /// <exception cref="InputException">Too many resamples failed.</exception>
    public static BootstrapResult Summarise(
        AnalysisResult result,
        string digest,
        Cohort cohort,
        BootstrapOutcome outcome,
        Cores cores
    )
    {
        var resamples = outcome.Refits.Count;
        var usable = outcome.Refits.Where(refit => refit.Fit?.Stop == StopReason.Converged).ToList();
        var failed = resamples - usable.Count;
        if (usable.Count < 2)
        {
            throw new InputException(
                $"{failed} of {resamples} resamples failed, which leaves no intervals. "
                    + "A risk has too few events, or the model too many parameters."
            );
        }

        var intervals = new PercentileIntervals(result, cohort, usable);
        return new BootstrapResult(
            AnalysisResult.FirstFormat,
            digest,
            resamples,
            failed,
            intervals.Weights(),
            intervals.HazardRatios(),
            intervals.Curves(cores),
            TestClasses(result, outcome)
        );
    }

    private static ClassTest? TestClasses(AnalysisResult result, BootstrapOutcome outcome)
    {
        var best = result.Best;
        if (outcome.NullFit is null)
            return null;

        // A job that a pool finished without that statistic keeps the p-value that it gave, from the fit's own gain.
        var observed = outcome.Observed ?? NullItem.Statistic(outcome.NullFit.LogLikelihood, best.LogLikelihood);
        var failed = outcome.NullDraws.Count(draw => draw.Statistic is null);
        var exceeding = outcome.NullDraws.Count(draw => draw.Statistic >= observed);
        var usable = outcome.NullDraws.Count - failed;
        double? p = usable == 0 ? null : (exceeding + 1.0) / (usable + 1);
        return new ClassTest(best.Classes, observed, failed, exceeding, p)
        {
            Shapes = NamedTerm.List(outcome.NullTerms, result.Data),
        };
    }
}
