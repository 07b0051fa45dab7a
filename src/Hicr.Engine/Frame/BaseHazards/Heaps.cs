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
    /// The time up to which events are in the heap, or null. That is 0 if there are events at 0, or else an early time
    /// that several events share, long before the next (as when zeros were replaced by 0.001).
    /// </summary>
    public static double? Find(Cohort cohort)
    {
        var times = EventTimes(cohort, after: double.NegativeInfinity);
        double? heap = times.Values is [0, ..] ? 0 : null;
        for (double earlier = 0; earlier < times.Total; )
        {
            var time = times.At(earlier);
            var next = times.CountUpTo(time);
            var tied = next - earlier;

            // With delayed entry the clock starts at the first entry. A few stray events before a heap belong to it.
            var standsApart = next < times.Total && time - cohort.Origin < (times.At(next) - cohort.Origin) / GapFactor;
            if (standsApart && tied >= Math.Max(FewestEvents, earlier))
                heap = time;
            earlier = next;
        }

        return heap;
    }

    /// <summary>The rising times of all risks' events, less those at 0 or in the heap.</summary>
    public static Tally LaterEventTimes(Cohort cohort, double? heap) => EventTimes(cohort, after: heap ?? 0);

    private static Tally EventTimes(Cohort cohort, double after) =>
        cohort.Count(cohort.Time, cohort.RowsWhere(row => cohort.Time[row] > after && cohort.Outcome[row] > 0));
}
