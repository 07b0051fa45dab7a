using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>Cause-specific Cox regression of one risk, with Breslow's cumulative base hazard for average covariates at its event times.</summary>
internal sealed record CoxFit(Regression Regression, double[] Times, double[] BaseCumulativeHazard)
{
    /// <summary>Fits the risk with this place, from 0, in the cohort's risks. Other outcomes count as censored.</summary>
    public static CoxFit Estimate(Cohort cohort, int risk, Ties ties)
    {
        var sets = new RiskSets(cohort, risk);
        var likelihood = new PartialLikelihood(cohort, sets, ties);
        var regression = Regression.Maximise(likelihood);
        var unshift = Math.Exp(-likelihood.MoveTo(regression.Beta));
        var cumulative = sets.OverRiskSet(likelihood.Relative);
        for (var k = 0; k < cumulative.Length; k++)
            cumulative[k] = (k == 0 ? 0 : cumulative[k - 1]) + sets.Events[k] * unshift / cumulative[k];
        return new CoxFit(regression, sets.Times, cumulative);
    }

    public double BaseCumulativeHazardAt(double time) =>
        Sorted.CountUpTo(Times, time) is > 0 and var count ? BaseCumulativeHazard[count - 1] : 0;

    /// <summary>exp(β·z) for standardised covariates.</summary>
    public double RelativeHazard(ReadOnlySpan<double> z) => Math.Exp(Vectors.Dot(Regression.Beta, z));
}
