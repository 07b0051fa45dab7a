using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// Who is at risk at each of a risk's event times: those with entry &lt; t ≤ exit. Each row is placed among the times
/// once, after which the sums over all the risk sets take one pass over the rows.
/// </summary>
internal class RiskSets
{
    // For each row, how many of the times are not after its entry. Null without delayed entry.
    private readonly int[]? timesUpToEntry;

    /// <summary>The sets of the risk with this place, from 0, in the cohort's risks.</summary>
    public RiskSets(Cohort cohort, int risk)
    {
        EventRows = cohort.RowsWhere(row => cohort.Outcome[row] == risk + 1);
        Times = Sorted.Distinct(Array.ConvertAll(EventRows, row => cohort.Time[row]));
        TimesUpToExit = Array.ConvertAll(cohort.Time, exit => Sorted.CountUpTo(Times, exit));
        if (cohort.Entry is not null)
            timesUpToEntry = Array.ConvertAll(cohort.Entry, entry => Sorted.CountUpTo(Times, entry));

        EventCounts = SumOverEvents(cohort.Frequencies ?? Vectors.Filled(cohort.Rows, 1));
        EventWeights = cohort.Weights is null ? EventCounts : SumOverEvents(cohort.Weights);
    }

    /// <summary>The distinct event times, rising.</summary>
    public double[] Times { get; }

    /// <summary>The number of events at each time.</summary>
    public double[] EventCounts { get; }

    /// <summary>Their total weight.</summary>
    public double[] EventWeights { get; }

    /// <summary>The rows that had the event, in the cohort's order.</summary>
    public int[] EventRows { get; }

    /// <summary>For each row, how many of the times are not after its exit.</summary>
    protected int[] TimesUpToExit { get; }

    /// <summary>The place in <see cref="Times"/> of one of the <see cref="EventRows"/>.</summary>
    public int EventTimeIndex(int row) => TimesUpToExit[row] - 1;

    /// <summary>For each time, the sum of the rows' values over those at risk.</summary>
    public virtual double[] SumOverRiskSets(double[] values)
    {
        // Going back in time, a row joins the sum at its exit and leaves it at its entry. First note those changes.
        var sums = new double[Times.Length];
        var entries = timesUpToEntry;
        var exits = TimesUpToExit;
        for (var row = 0; row < values.Length; row++)
        {
            var from = entries is null ? 0 : entries[row];
            var to = exits[row];
            if (from >= to)
                continue;

            sums[to - 1] += values[row];
            if (from > 0)
                sums[from - 1] -= values[row];
        }

        double running = 0;
        for (var k = sums.Length - 1; k >= 0; k--)
        {
            running += sums[k];
            sums[k] = running;
        }
        return sums;
    }

    /// <summary>For each time, the sum of the rows' values over those who have the event then.</summary>
    public double[] SumOverEvents(double[] values)
    {
        var sums = new double[Times.Length];
        foreach (var row in EventRows)
            sums[EventTimeIndex(row)] += values[row];
        return sums;
    }

    /// <summary>For each row, writes the sum of the times' values over its time at risk.</summary>
    public virtual void SumOverFollowUp(double[] values, double[] sums)
    {
        var cumulative = new double[Times.Length + 1];
        for (var k = 0; k < Times.Length; k++)
            cumulative[k + 1] = cumulative[k] + values[k];

        for (var row = 0; row < sums.Length; row++)
        {
            var beforeEntry = timesUpToEntry is null ? 0 : cumulative[timesUpToEntry[row]];
            sums[row] = cumulative[TimesUpToExit[row]] - beforeEntry;
        }
    }
}
