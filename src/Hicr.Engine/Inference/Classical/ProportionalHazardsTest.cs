using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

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
        var sets = new RiskSets(cohort, risk);
        var likelihood = new PartialLikelihood(cohort, sets, ties);
        var timeScale = CentredTimeScale(sets, cohort.Rows);

        likelihood.Evaluate(regression.Beta);
        score = likelihood.WeightedScore(timeScale);
        var crossInformation = likelihood.WeightedInformation(timeScale);
        informationOfTheta = likelihood.WeightedInformation(Array.ConvertAll(timeScale, g => g * g));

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
    private static double[] CentredTimeScale(RiskSets sets, int rows)
    {
        var atRisk = sets.SumOverRiskSets(Vectors.Filled(rows, 1));
        var scale = new double[sets.Times.Length];
        double survival = 1;
        double sumOverEvents = 0;
        for (var k = 0; k < scale.Length; k++)
        {
            scale[k] = 1 - survival;
            sumOverEvents += sets.EventCounts[k] * scale[k];
            survival *= 1 - sets.EventCounts[k] / atRisk[k];
        }

        var mean = sumOverEvents / sets.EventRows.Length;
        return Array.ConvertAll(scale, g => g - mean);
    }
}
