using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Frame.Shapes;

/// <summary>The parts of follow-up over which a fade is constant. A period includes its end.</summary>
/// <param name="cuts">The rising ends of all periods but the last.</param>
internal sealed class Periods(double[] cuts)
{
    private const int MostPeriods = 6;

    /// <summary>All of follow-up as one period.</summary>
    public static Periods One { get; } = new([]);

    public double[] Cuts => cuts;

    public int Count => cuts.Length + 1;

    /// <summary>Periods with a sixth of the events each, less any heap. Equal cuts merge.</summary>
    public static Periods FromCohort(Cohort cohort, double? heap)
    {
        var times = Heaps.LaterEventTimes(cohort, heap);
        if (times.Total == 0)
            return One;
        var sixths = Enumerable.Range(1, MostPeriods - 1).Select(m => times.Quantile((double)m / MostPeriods));
        return new Periods([.. sixths.Where(cut => cut < times.Greatest).Distinct()]);
    }

    /// <summary>The period in which a time lies, counted from 0.</summary>
    public int IndexOf(double time) => Sorted.CountBelow(cuts, time);
}
