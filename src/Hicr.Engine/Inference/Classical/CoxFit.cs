using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>Cause-specific Cox regression of one risk. Other outcomes count as censored.</summary>
/// <param name="Regression">The coefficients.</param>
/// <param name="Times">The risk's distinct event times, rising.</param>
/// <param name="BaseCumulativeHazard">Breslow's estimate at those times, for average covariates.</param>
internal sealed record CoxFit(Regression Regression, double[] Times, double[] BaseCumulativeHazard)
{
    /// <summary>Fits the risk with this place, from 0, in the cohort's risks.</summary>
    public static CoxFit Estimate(Cohort cohort, int risk, Ties ties)
    {
        var sets = new RiskSets(cohort, risk);
        var likelihood = new PartialLikelihood(cohort, sets, ties);
        var regression = NewtonRaphson.Maximise(likelihood);

        // Λ(t) = Σ_{t_k ≤ t} d_k / Σ_{at risk at t_k} exp(β·z), for d_k events at t_k.
        var shift = likelihood.MoveTo(regression.Beta);
        var undoShift = Math.Exp(-shift);
        var atRisk = sets.SumOverRiskSets(likelihood.RelativeHazards);
        var cumulativeHazard = new double[atRisk.Length];
        double sum = 0;
        for (var k = 0; k < atRisk.Length; k++)
        {
            sum += sets.EventCounts[k] * undoShift / atRisk[k];
            cumulativeHazard[k] = sum;
        }
        return new CoxFit(regression, sets.Times, cumulativeHazard);
    }

    public double BaseCumulativeHazardAt(double time)
    {
        var timesPassed = Sorted.CountUpTo(Times, time);
        return timesPassed > 0 ? BaseCumulativeHazard[timesPassed - 1] : 0;
    }

    /// <summary>exp(β·z) for standardised covariates.</summary>
    public double RelativeHazard(ReadOnlySpan<double> z) => Math.Exp(Vectors.Dot(Regression.Beta, z));
}
