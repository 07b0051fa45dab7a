using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>
/// Events that happened "at once", such as those in month 0 of a follow-up in completed months. They add a log hazard
/// and hardly any cumulative hazard, so without a rate of their own a mixture would make a class of them.
/// </summary>
internal static class Heaps
{
    private const int FewestEvents = 5;
    private const double GapFactor = 3;

    /// <summary>
    /// The first event time, if it is 0, or if several events share it and the next comes much later (as when zeros
    /// were replaced by 0.001). Otherwise null.
    /// </summary>
    public static double? Find(Cohort cohort)
    {
        var times = EventTimes(cohort, after: double.NegativeInfinity);
        if (times.Length == 0)
            return null;
        var first = times[0];
        if (first == 0)
            return 0;
        var tied = Sorted.CountUpTo(times, first);
        var standsApart = tied < times.Length && first < times[tied] / GapFactor;
        return tied >= FewestEvents && standsApart ? first : null;
    }

    /// <summary>The rising times of all risks' events, less those at 0 or in the heap.</summary>
    public static double[] LaterEventTimes(Cohort cohort, double? heap) => EventTimes(cohort, after: heap ?? 0);

    private static double[] EventTimes(Cohort cohort, double after)
    {
        double[] times = [.. cohort.Time.Where((time, row) => time > after && cohort.Outcome[row] > 0)];
        Array.Sort(times);
        return times;
    }
}
