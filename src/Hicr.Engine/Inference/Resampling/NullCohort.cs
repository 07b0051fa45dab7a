using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Scoring;
using Hicr.Engine.Models.Mixtures;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Roots;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Inference.Resampling;

/// <summary>
/// The parametric bootstrap: a cohort's own covariates and entries, with outcomes drawn from a mixture.
/// </summary>
internal sealed class NullCohort
{
    // Keeps every class and risk possible, since a categorical draw needs a weight above 0.
    private const double LeastWeight = 1e-300;

    private readonly MixtureModel model;
    private readonly double[] point;
    private readonly ClassProfile[] classes;
    private readonly CensoringCurve censoring;
    private readonly Random random;

    private NullCohort(MixtureModel model, double[] point, Cohort cohort, Random random)
    {
        this.model = model;
        this.point = point;
        this.random = random;
        classes = model.Unpack(point);
        censoring = new CensoringCurve(cohort);
    }

    private Basis Basis => model.Shape.Basis;

    /// <summary>Censoring times follow the cohort's own, and nobody is followed past its last time.</summary>
    public static Cohort Draw(MixtureModel model, double[] point, Cohort cohort, Random random)
    {
        var source = new NullCohort(model, point, cohort, random);
        var times = new double[cohort.Rows];
        var outcomes = new int[cohort.Rows];
        for (var row = 0; row < cohort.Rows; row++)
        {
            var z = cohort.CovariatesOf(row);
            (times[row], outcomes[row]) = source.DrawPerson(z, cohort.Entry?[row]);
        }
        return new Cohort(times, outcomes, cohort.Z, cohort.Risks, cohort.Covariates, cohort.Entry);
    }

    private (double Time, int Outcome) DrawPerson(double[] z, double? delayedEntry)
    {
        var entry = delayedEntry ?? 0;
        var latentClass = DrawClass(z, entry);
        var ratesByRisk = PersonRates(latentClass, z);
        var totalRates = SumOverRisks(ratesByRisk);
        double CumulativeHazard(double time) => Basis.CumulativeHazard(totalRates, time);

        // Inverse transform sampling: the event comes when the cumulative hazard has risen by an exponential draw.
        var target = CumulativeHazard(entry) + Exponential.Sample(random, 1);
        var censoringTime = censoring.Draw(delayedEntry, random);
        var hasEvent = CumulativeHazard(censoringTime) > target;
        if (!hasEvent)
            return (censoringTime, 0);

        var eventTime = Bisection.Solve(CumulativeHazard, target, entry, censoringTime);
        var hazards = Array.ConvertAll(ratesByRisk, rates => Basis.Hazard(rates, eventTime) + LeastWeight);
        return (eventTime, 1 + Categorical.Sample(random, hazards));
    }

    /// <summary>A person who was seen has survived to their entry, so class l has a chance ∝ w_l·S_l(entry).</summary>
    private int DrawClass(double[] z, double entry)
    {
        var hazardsAtEntry = new double[classes.Length];
        for (var l = 0; l < classes.Length; l++)
            hazardsAtEntry[l] = Basis.CumulativeHazard(SumOverRisks(PersonRates(l, z)), entry);

        // Measured from the least, the exponentials cannot all underflow.
        var least = hazardsAtEntry.Min();
        var chances = new double[classes.Length];
        model.PersonWeights(point, z, chances);
        for (var l = 0; l < classes.Length; l++)
            chances[l] = Math.Max(chances[l], LeastWeight) * Math.Exp(least - hazardsAtEntry[l]);
        return Categorical.Sample(random, chances);
    }

    /// <summary>ξ_rk·exp(β_lr·z), as [risk][knot].</summary>
    private double[][] PersonRates(int latentClass, double[] z)
    {
        var rates = new double[model.Shape.Risks][];
        for (var risk = 0; risk < rates.Length; risk++)
        {
            var relativeHazard = model.Layout.RelativeHazard(point, latentClass, risk, z);
            rates[risk] = Array.ConvertAll(classes[latentClass].Rates[risk], rate => rate * relativeHazard);
        }
        return rates;
    }

    private double[] SumOverRisks(double[][] ratesByRisk)
    {
        var total = new double[Basis.Count];
        foreach (var rates in ratesByRisk)
            Vectors.AddScaled(rates, 1, total);
        return total;
    }
}
