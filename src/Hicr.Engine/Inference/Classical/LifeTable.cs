using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>The Kaplan–Meier and Aalen–Johansen estimates of a group, for every risk. Past the group's follow-up they are NaN.</summary>
internal sealed class LifeTable
{
    private readonly double[] exits;
    private readonly double[]? entries;

    // As [risk][number of event times passed].
    private readonly double[][] survival,
        greenwood,
        incidence;

    /// <summary>The table of the given rows, of which there must be at least one.</summary>
    public LifeTable(Cohort cohort, int[] rows)
    {
        exits = Array.ConvertAll(rows, row => cohort.Time[row]);
        entries = cohort.Entry is null ? null : Array.ConvertAll(rows, row => cohort.Entry[row]);
        var outcomes = Array.ConvertAll(rows, row => cohort.Outcome[row]);
        Array.Sort(exits, outcomes);
        entries.AsSpan().Sort();
        Times = Sorted.Distinct([.. exits.Where((_, i) => outcomes[i] > 0)]);
        (survival, greenwood, incidence) = (Start(1), Start(0), Start(0));

        var events = new int[cohort.Risks.Count + 1];
        double eventFree = 1;
        for (int k = 0, next = 0; k < Times.Length; k++)
        {
            Array.Clear(events);
            for (; next < exits.Length && exits[next] <= Times[k]; next++)
                events[outcomes[next]]++;
            double atRisk = AtRisk(Times[k]),
                all = 0;
            for (var r = 0; r < survival.Length; r++)
            {
                var count = events[r + 1];
                survival[r][k + 1] = survival[r][k] * (1 - count / atRisk);
                greenwood[r][k + 1] = greenwood[r][k] + count / (atRisk * (atRisk - count));
                incidence[r][k + 1] = incidence[r][k] + eventFree * count / atRisk;
                all += count;
            }

            eventFree *= 1 - all / atRisk;
        }

        double[][] Start(double value) =>
            [.. cohort.Risks.Select(_ => Enumerable.Repeat(value, Times.Length + 1).ToArray())];
    }

    /// <summary>The distinct times of events of any risk, rising.</summary>
    public double[] Times { get; }

    public int People => exits.Length;

    public double LastTime => exits[^1];

    /// <summary>How many entered before this time and had not left before it.</summary>
    public int AtRisk(double time) =>
        (entries is null ? exits.Length : CountBelow(entries, time)) - CountBelow(exits, time);

    /// <summary>Survival with the other risks taken as censoring. The interval is Greenwood's on the log scale, as in R's survfit.</summary>
    public Estimate KaplanMeier(int risk, double time)
    {
        var k = Sorted.CountUpTo(Times, time);
        var value = time > LastTime ? double.NaN : survival[risk][k];
        var factor = value > 0 ? Math.Exp(ParameterCovariance.Z95 * Math.Sqrt(greenwood[risk][k])) : double.NaN;
        return new Estimate(value, value / factor, Math.Min(1, value * factor));
    }

    public double AalenJohansen(int risk, double time) =>
        time > LastTime ? double.NaN : incidence[risk][Sorted.CountUpTo(Times, time)];

    private static int CountBelow(double[] rising, double value)
    {
        var (low, high) = (0, rising.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = rising[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
