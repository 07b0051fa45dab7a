using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Scoring;

/// <summary>
/// G(t), the chance of being uncensored, by the reverse Kaplan–Meier estimate.
/// At a tied time events come first, so those who have one are no longer at risk of censoring.
/// </summary>
internal sealed class CensoringCurve
{
    // Below this, G is too near 0 to divide by or to take a share of.
    private const double LeastSurvival = 1e-200;
    private const double LeastDivisor = 1e-300;

    private readonly double lastTime;

    // The distinct times of censoring, and the chance of being censored at each.
    private readonly double[] times;
    private readonly double[] hazards;

    // G after 0, 1, 2, … of those times; and −G, which rises and so can be searched.
    private readonly double[] survival;
    private readonly double[] negatedSurvival;

    public CensoringCurve(Cohort cohort)
    {
        var censoredExits = SortedExits(cohort, outcome => outcome == 0);
        var eventExits = SortedExits(cohort, outcome => outcome > 0);
        lastTime = cohort.Time.Max();
        times = Sorted.Distinct([.. censoredExits.Values]);
        var followed = ProductLimit.WeightsAtRisk(cohort, times);

        hazards = new double[times.Length];
        survival = new double[times.Length + 1];
        survival[0] = 1;
        for (var k = 0; k < times.Length; k++)
        {
            var atRisk = followed[k] - eventExits.CountAt(times[k]);
            hazards[k] = Math.Clamp(censoredExits.CountAt(times[k]) / atRisk, 0, 1);
            survival[k + 1] = survival[k] * (1 - hazards[k]);
        }
        negatedSurvival = Array.ConvertAll(survival, value => -value);
    }

    public double At(double time) => survival[Sorted.CountUpTo(times, time)];

    public double JustBefore(double time) => survival[Sorted.CountBelow(times, time)];

    /// <summary>
    /// A censoring time after the entry, by inverse transform sampling: the first t with G(t)/G(entry) below a
    /// uniform draw. Whoever outlasts every such time leaves at the cohort's last time.
    /// </summary>
    public double Draw(double? entry, Random random)
    {
        var first = entry is null ? 0 : Sorted.CountUpTo(times, entry.Value);
        var uniform = 1 - random.NextDouble();
        var k = survival[first] > LeastSurvival ? SearchSurvival(first, uniform) : WalkHazards(first, uniform);
        return k < times.Length ? times[k] : lastTime;
    }

    private int SearchSurvival(int first, double uniform)
    {
        var threshold = uniform * survival[first];
        var timesOutlasted = Sorted.CountUpTo(negatedSurvival.AsSpan(first + 1), -threshold);
        return first + timesOutlasted;
    }

    /// <summary>With delayed entry G can reach 0 before a person enters, but the later hazards still apply.</summary>
    private int WalkHazards(int first, double uniform)
    {
        var uniformOverSurvival = uniform;
        for (var k = first; k < times.Length; k++)
        {
            uniformOverSurvival /= Math.Max(1 - hazards[k], LeastDivisor);
            if (uniformOverSurvival > 1)
                return k;
        }
        return times.Length;
    }

    private static Tally SortedExits(Cohort cohort, Func<int, bool> includesOutcome)
    {
        var rows = cohort.RowsWhere(row => includesOutcome(cohort.Outcome[row]));
        return new Tally(
            Vectors.Pick(cohort.Time, rows),
            cohort.Weights is null ? null : Vectors.Pick(cohort.Weights, rows)
        );
    }
}
