using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// Who is at risk at each of a risk's event times: those with entry &lt; t ≤ exit. Each row is placed among the times once,
/// after which a sum over every risk set is one pass over the rows.
/// </summary>
internal class RiskSets
{
    private readonly int[]? first;

    public RiskSets(Cohort cohort, int risk)
    {
        EventRows = [.. Enumerable.Range(0, cohort.Rows).Where(row => cohort.Outcome[row] == risk + 1)];
        Times = Sorted.Distinct(Array.ConvertAll(EventRows, row => cohort.Time[row]));
        Last = Array.ConvertAll(cohort.Time, time => Sorted.CountUpTo(Times, time));
        first = cohort.Entry is null ? null : Array.ConvertAll(cohort.Entry, entry => Sorted.CountUpTo(Times, entry));
        Events = new int[Times.Length];
        foreach (var row in EventRows)
            Events[Last[row] - 1]++;
    }

    /// <summary>The distinct event times, rising.</summary>
    public double[] Times { get; }

    /// <summary>The number of events at each time.</summary>
    public int[] Events { get; }

    public int[] EventRows { get; }

    /// <summary>For each row, how many of the times are not after its exit.</summary>
    public int[] Last { get; }

    /// <summary>For each time, the sum of the rows' values over those at risk.</summary>
    public virtual double[] OverRiskSet(double[] values)
    {
        var (changes, entered, left) = (new double[Times.Length], first, Last);
        for (var row = 0; row < values.Length; row++)
        {
            var (from, to) = (entered is null ? 0 : entered[row], left[row]);
            if (from >= to)
                continue;
            changes[to - 1] += values[row];
            if (from > 0)
                changes[from - 1] -= values[row];
        }

        double running = 0;
        for (var k = changes.Length - 1; k >= 0; k--)
            changes[k] = running += changes[k];
        return changes;
    }

    /// <summary>For each time, the sum of the rows' values over those with the event then.</summary>
    public double[] OverEvents(double[] values)
    {
        var sums = new double[Times.Length];
        foreach (var row in EventRows)
            sums[Last[row] - 1] += values[row];
        return sums;
    }

    /// <summary>For each row, writes the sum of the times' values over its time at risk.</summary>
    public virtual void OverFollowUp(double[] values, double[] sums)
    {
        var running = new double[Times.Length + 1];
        for (var k = 0; k < Times.Length; k++)
            running[k + 1] = running[k] + values[k];
        for (var row = 0; row < sums.Length; row++)
            sums[row] = running[Last[row]] - (first is null ? 0 : running[first[row]]);
    }
}
