using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// Grambsch and Therneau's (1994) test of a Cox model's proportional hazards, as cox.zph in R gives it. It is the
/// score test of θ = 0 in β(t) = β + θ·g(t), where g is one minus the Kaplan–Meier estimate just before t.
/// </summary>
/// <remarks>
/// With V_e the covariance of z among those at risk at event e, the score is U = Σ g_e·(z_e − z̄_e). Since β was
/// estimated, its variance is Σ g²·V − (Σ g·V)·(Σ V)⁻¹·(Σ g·V).
/// </remarks>
internal sealed class ProportionalHazardsTest
{
    // A term with a smaller share of its information left cannot be tested, as when all events share one time.
    private const double LeastPivotShare = 1e-9;

    private readonly double[] score;
    private readonly double[][] variance;
    private readonly double[][] informationOfTheta;

    /// <param name="cohort">The people.</param>
    /// <param name="risk">The risk's place, from 0.</param>
    /// <param name="ties">As in the fit.</param>
    /// <param name="regression">The fit, in which every coefficient must be finite.</param>
    public ProportionalHazardsTest(Cohort cohort, int risk, Ties ties, Regression regression)
    {
        var likelihood = StratifiedLikelihood.OfCox(cohort, risk, ties);
        likelihood.Evaluate(regression.Beta);

        // All strata have the same g, that of the whole cohort.
        var allSets = cohort.Strata is null ? likelihood.Strata[0].Sets : new RiskSets(cohort.Intervals, risk);
        var scaleOfAll = CentredTimeScale(allSets, cohort.Intervals);
        score = new double[cohort.Z.Length];
        var crossInformation = Vectors.Zeros(score.Length, score.Length);
        informationOfTheta = Vectors.Zeros(score.Length, score.Length);
        foreach (var stratum in likelihood.Strata)
        {
            var timeScale = Array.ConvertAll(stratum.Sets.Times, time =>
                scaleOfAll[Sorted.CountBelow(allSets.Times, time)]
            );
            Vectors.AddScaled(stratum.WeightedScore(timeScale), 1, score);
            Vectors.AddScaled(stratum.WeightedInformation(timeScale), 1, crossInformation);
            Vectors.AddScaled(
                stratum.WeightedInformation(Array.ConvertAll(timeScale, g => g * g)),
                1,
                informationOfTheta
            );
        }

        // Every matrix here is symmetric, so its rows serve as its columns.
        variance = Vectors.Zeros(score.Length, score.Length);
        for (var j = 0; j < score.Length; j++)
        {
            var solved = Array.ConvertAll(regression.Covariance, row => Vectors.Dot(row, crossInformation[j]));
            for (var k = 0; k < score.Length; k++)
                variance[j][k] = informationOfTheta[j][k] - Vectors.Dot(crossInformation[k], solved);
        }
    }

    /// <summary>χ² for some adjacent covariates together, or null if the events cannot tell.</summary>
    public double? ChiSquare(int first, int count)
    {
        var covariates = first..(first + count);
        var block = Array.ConvertAll(variance[covariates], row => row[covariates]);
        var factor = Cholesky.DroppingSmallPivots(block, j =>
            LeastPivotShare * informationOfTheta[first + j][first + j]
        );
        if (factor.FirstDropped is not null)
            return null;
        return Vectors.Dot(score[covariates], factor.Solve(score[covariates]));
    }

    /// <summary>g at each event time, less its mean over the events.</summary>
    private static double[] CentredTimeScale(RiskSets sets, Cohort rows)
    {
        var atRisk = sets.SumOverRiskSets(rows.Frequencies ?? Vectors.Filled(rows.Rows, 1));
        var scale = new double[sets.Times.Length];
        double survival = 1;
        double sumOverEvents = 0;
        for (var k = 0; k < scale.Length; k++)
        {
            scale[k] = 1 - survival;
            sumOverEvents += sets.EventCounts[k] * scale[k];
            survival *= 1 - sets.EventCounts[k] / atRisk[k];
        }

        var mean = sumOverEvents / sets.EventCounts.Sum();
        return Array.ConvertAll(scale, g => g - mean);
    }
}
