using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Scoring;
using Hicr.Engine.Models.Mixtures;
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

    private readonly CensoringCurve censoring;
    private readonly Random random;

    private NullCohort(MixtureModel model, double[] point, Cohort cohort, Random random)
    {
        this.model = model;
        this.point = point;
        this.random = random;

        censoring = new CensoringCurve(cohort);
    }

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

    private (double Time, int Outcome) DrawPerson(double[] z, double? entry)
    {
        var classes = Enumerable.Range(0, model.Shape.Classes);
        PersonRates[] byClass =
        [
            .. classes.Select(latentClass => new PersonRates(model.Layout, point, latentClass, z)),
        ];
        var hazardsAtEntry = Array.ConvertAll(byClass, rates =>
            entry is null ? 0 : rates.CumulativeHazard(entry.Value)
        );
        var ownClass = DrawClass(z, hazardsAtEntry);
        var own = byClass[ownClass];

        // Inverse transform sampling: the event comes when the cumulative hazard has risen by an exponential draw.
        var target = hazardsAtEntry[ownClass] + Exponential.Sample(random, 1);
        var censoringTime = censoring.Draw(entry, random);
        var hasEvent = own.CumulativeHazard(censoringTime) > target;
        if (!hasEvent)
            return (censoringTime, 0);

        if (model.Shape.Basis is JumpBasis jump)
        {
            var isInHeap =
                own.CumulativeHazard(jump.BurstStart) <= target && target <= own.CumulativeHazard(jump.HeapTime);
            if (isInHeap)
                return (jump.HeapTime, DrawOutcome(own.Hazards(jump.BurstStart)));
        }

        var eventTime = Bisection.Solve(own.CumulativeHazard, target, entry ?? 0, censoringTime);
        return (eventTime, DrawOutcome(own.Hazards(eventTime)));
    }

    /// <summary>A person who was seen has survived to their entry, so class l has a chance ∝ w_l·S_l(entry).</summary>
    private int DrawClass(double[] z, double[] hazardsAtEntry)
    {
        // Measured from the least, the exponentials cannot all underflow.
        var least = hazardsAtEntry.Min();
        var chances = new double[hazardsAtEntry.Length];
        model.PersonWeights(point, z, chances);
        for (var l = 0; l < chances.Length; l++)
            chances[l] = Math.Max(chances[l], LeastWeight) * Math.Exp(least - hazardsAtEntry[l]);
        return Categorical.Sample(random, chances);
    }

    private int DrawOutcome(double[] hazards) =>
        1 + Categorical.Sample(random, Array.ConvertAll(hazards, hazard => hazard + LeastWeight));
}
