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

    private readonly Cohort cohort;
    private readonly CensoringCurve censoring;
    private readonly Random random;

    private NullCohort(MixtureModel model, double[] point, Cohort cohort, Random random)
    {
        this.model = model;
        this.point = point;
        this.cohort = cohort;
        this.random = random;

        censoring = new CensoringCurve(cohort);
    }

    /// <summary>Censoring times follow the cohort's own, and nobody is followed past its last time.</summary>
    /// <remarks>Whoever outlasts their own path keeps its last values.</remarks>
    public static Cohort Draw(MixtureModel model, double[] point, Cohort original, Random random)
    {
        // Each of the people whom a row stands for gets an outcome of their own.
        var cohort = original.Repeated();
        var source = new NullCohort(model, point, cohort, random);
        var times = new double[cohort.Rows];
        var outcomes = new int[cohort.Rows];
        for (var row = 0; row < cohort.Rows; row++)
            (times[row], outcomes[row]) = source.DrawPerson(row);

        return cohort with
        {
            Time = times,
            Outcome = outcomes,
            Paths = cohort.Paths?.EndingAt(times),
        };
    }

    private (double Time, int Outcome) DrawPerson(int row)
    {
        var person = Profile.AtEntry(cohort, row);
        var entry = cohort.Entry?[row];
        var classes = Enumerable.Range(0, model.Shape.Classes);
        PersonRates[] byClass =
        [
            .. classes.Select(latentClass => new PersonRates(model.Layout, point, latentClass, person)),
        ];
        var hazardsAtEntry = Array.ConvertAll(byClass, rates =>
            entry is null ? 0 : rates.CumulativeHazard(entry.Value)
        );
        var ownClass = DrawClass(person.Z, hazardsAtEntry);
        var own = byClass[ownClass];

        // Inverse transform sampling: the event comes when the cumulative hazard has risen by an exponential draw.
        var target = hazardsAtEntry[ownClass] + Exponential.Sample(random, 1);
        var censoringTime = censoring.Draw(entry, random);
        var start = entry ?? 0;
        foreach (var next in cohort.Paths?.IntervalsOf(row).Skip(1) ?? [])
        {
            var stop = cohort.Paths!.Stop[next - 1];
            if (censoringTime <= cohort.Paths.Start[next] || own.CumulativeHazard(stop) > target)
                return DrawWithin(own, target, start, Math.Min(stop, censoringTime));

            // What is left of the draw carries over to the next interval, whose hazards are others.
            var left = target - own.CumulativeHazard(stop);
            own = new PersonRates(model.Layout, point, ownClass, Profile.AtEntry(cohort.Intervals, next));
            start = cohort.Paths.Start[next];
            target = own.CumulativeHazard(start) + left;
        }

        return DrawWithin(own, target, start, censoringTime);
    }

    /// <summary>The event at which the cumulative hazard reaches the target, or else censoring at the end.</summary>
    private (double Time, int Outcome) DrawWithin(PersonRates own, double target, double start, double end)
    {
        var hasEvent = own.CumulativeHazard(end) > target;
        if (!hasEvent)
            return (end, 0);

        if (model.Shape.Basis is JumpBasis jump)
        {
            var isInHeap =
                own.CumulativeHazard(jump.BurstStart) <= target && target <= own.CumulativeHazard(jump.HeapTime);
            if (isInHeap && start <= jump.HeapTime)
                return (jump.HeapTime, DrawOutcome(own.Hazards(jump.BurstStart)));
        }

        var eventTime = Bisection.Solve(own.CumulativeHazard, target, start, end);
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
