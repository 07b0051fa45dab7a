using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>Breslow's estimate of one stratum's cumulative hazard, for average covariates.</summary>
/// <param name="Times">The distinct event times, rising.</param>
/// <param name="Values">The estimate from each of them on.</param>
internal sealed record BreslowCurve(double[] Times, double[] Values)
{
    public static BreslowCurve Mean(IReadOnlyList<BreslowCurve> curves)
    {
        var times = Sorted.Distinct([.. curves.SelectMany(curve => curve.Times)]);
        return new BreslowCurve(times, Vectors.Mean([.. curves.Select(curve => Array.ConvertAll(times, curve.At))]));
    }

    public double At(double time)
    {
        var timesPassed = Sorted.CountUpTo(Times, time);
        return timesPassed > 0 ? Values[timesPassed - 1] : 0;
    }
}

/// <summary>Cause-specific Cox regression of one risk. Other outcomes count as censored.</summary>
/// <param name="Regression">The coefficients.</param>
/// <param name="BaseHazards">One for each stratum.</param>
internal sealed record CoxFit(Regression Regression, IReadOnlyList<BreslowCurve> BaseHazards)
{
    /// <summary>
    /// Fits the risk with this place, from 0, to one imputation. Sampling weights give it robust errors.
    /// </summary>
    public static CoxFit Estimate(Cohort cohort, int risk, Ties ties)
    {
        var likelihood = StratifiedLikelihood.OfCox(cohort, risk, ties);
        var regression = NewtonRaphson.Maximise(likelihood);
        if (cohort.SamplingWeights is not null)
        {
            var covariates = Enumerable.Range(0, cohort.Z.Length);
            regression = likelihood.WithSandwich(regression, stratum => [.. covariates.Select(stratum.ScoreResiduals)]);
        }

        return new CoxFit(regression, [.. likelihood.Strata.Select(stratum => Breslow(stratum, regression.Beta))]);
    }

    /// <summary>The fits to the imputations of a cohort with so many events, put together.</summary>
    public static CoxFit Pool(IReadOnlyList<CoxFit> fits, int events)
    {
        if (fits is [var only])
            return only;

        var baseHazards = fits[0]
            .BaseHazards.Select((_, s) => BreslowCurve.Mean([.. fits.Select(fit => fit.BaseHazards[s])]));
        return new CoxFit(Regression.Pool([.. fits.Select(fit => fit.Regression)], events), [.. baseHazards]);
    }

    /// <summary>exp(β·z) for standardised covariates.</summary>
    public double RelativeHazard(ReadOnlySpan<double> z) => Math.Exp(Vectors.Dot(Regression.Beta, z));

    /// <summary>Λ(t) = Σ_{t_k ≤ t} d_k / Σ_{at risk at t_k} exp(β·z), for d_k events at t_k.</summary>
    private static BreslowCurve Breslow(PartialLikelihood stratum, double[] beta)
    {
        var undoShift = Math.Exp(-stratum.MoveTo(beta));
        var atRisk = stratum.Sets.SumOverRiskSets(stratum.RelativeHazards);
        var cumulativeHazard = new double[atRisk.Length];
        double sum = 0;
        for (var k = 0; k < atRisk.Length; k++)
        {
            sum += stratum.Sets.EventWeights[k] * undoShift / atRisk[k];
            cumulativeHazard[k] = sum;
        }

        return new BreslowCurve(stratum.Sets.Times, cumulativeHazard);
    }
}
