using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Scoring;

/// <summary>G(t), the chance of being uncensored, by the reverse Kaplan–Meier estimate. At a tied time, events come before censoring.</summary>
internal sealed class CensoringCurve
{
    private readonly double[] times,
        hazards,
        survival;
    private readonly double lastTime;

    public CensoringCurve(Cohort cohort)
    {
        var table = new LifeTable(cohort, [.. Enumerable.Range(0, cohort.Rows)]);
        var exits = Enumerable
            .Range(0, cohort.Rows)
            .GroupBy(row => cohort.Time[row], row => cohort.Outcome[row])
            .Where(tied => tied.Contains(0))
            .OrderBy(tied => tied.Key)
            .ToList();
        (times, lastTime) = ([.. exits.Select(tied => tied.Key)], table.LastTime);
        hazards =
        [
            .. exits.Select(tied =>
                (double)tied.Count(outcome => outcome == 0)
                / (table.AtRisk(tied.Key) - tied.Count(outcome => outcome > 0))
            ),
        ];
        survival = new double[times.Length + 1];
        survival[0] = 1;
        for (var k = 0; k < times.Length; k++)
            survival[k + 1] = survival[k] * (1 - hazards[k]);
    }

    public double At(double time) => survival[Sorted.CountUpTo(times, time)];

    public double JustBefore(double time) => At(Math.BitDecrement(time));

    /// <summary>A censoring time, later than the entry if there is one. Whoever outlasts them all leaves at the cohort's last time.</summary>
    public double Draw(double? entry, Random random)
    {
        var first = entry is { } time ? Sorted.CountUpTo(times, time) : 0;
        var luck = 1 - random.NextDouble();
        if (survival[first] > 1e-200)
        {
            var (low, high) = (first, times.Length);
            while (low < high)
                (low, high) =
                    (low + high) / 2 is var middle && survival[middle + 1] < luck * survival[first]
                        ? (low, middle)
                        : (middle + 1, high);
            return low < times.Length ? times[low] : lastTime;
        }

        // With delayed entry, G can reach 0 before this person has entered.
        for (var k = first; k < times.Length; k++)
        {
            if ((luck /= Math.Max(1 - hazards[k], 1e-300)) > 1)
                return times[k];
        }

        return lastTime;
    }
}
