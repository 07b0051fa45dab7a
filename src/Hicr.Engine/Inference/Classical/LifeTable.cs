using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// The Kaplan–Meier and Aalen–Johansen estimates of a group, for every risk. Past the group's follow-up they are NaN.
/// </summary>
/// <remarks>
/// With d events of a risk among n people at risk at each event time, and S the chance of no event of any risk:
/// <code>
/// Kaplan–Meier                     Π (1 − d/n)
/// Greenwood's variance of its log  Σ d / (n·(n − d))
/// Aalen–Johansen                   Σ S(t−)·d/n
/// </code>
/// </remarks>
internal sealed class LifeTable
{
    // Both rising.
    private readonly double[] exits;
    private readonly double[]? entries;

    // As [risk][number of event times passed].
    private readonly double[][] survival;
    private readonly double[][] greenwoodVariance;
    private readonly double[][] incidence;

    /// <summary>The table of the given rows, of which there must be at least one.</summary>
    public LifeTable(Cohort cohort, int[] rows)
    {
        exits = Array.ConvertAll(rows, row => cohort.Time[row]);
        var outcomes = Array.ConvertAll(rows, row => cohort.Outcome[row]);
        Array.Sort(exits, outcomes);
        if (cohort.Entry is not null)
        {
            entries = Array.ConvertAll(rows, row => cohort.Entry[row]);
            Array.Sort(entries);
        }

        Times = Sorted.Distinct([.. exits.Where((_, i) => outcomes[i] > 0)]);
        survival = Vectors.Zeros(cohort.Risks.Count, Times.Length + 1);
        greenwoodVariance = Vectors.Zeros(cohort.Risks.Count, Times.Length + 1);
        incidence = Vectors.Zeros(cohort.Risks.Count, Times.Length + 1);
        Fill(outcomes, cohort.Risks.Count);
    }

    /// <summary>The distinct times of events of any risk, rising.</summary>
    public double[] Times { get; }

    public int People => exits.Length;

    public double LastTime => exits[^1];

    /// <summary>How many entered before this time and had not left before it.</summary>
    public int AtRisk(double time)
    {
        var entered = entries is null ? People : Sorted.CountBelow(entries, time);
        return entered - Sorted.CountBelow(exits, time);
    }

    /// <summary>
    /// Survival with the other risks taken as censoring. The interval is on the log scale, as in R's survfit.
    /// </summary>
    public Estimate KaplanMeier(int risk, double time)
    {
        var k = Sorted.CountUpTo(Times, time);
        var value = time > LastTime ? double.NaN : survival[risk][k];
        var logMargin = ParameterCovariance.Z95 * Math.Sqrt(greenwoodVariance[risk][k]);
        var factor = value > 0 ? Math.Exp(logMargin) : double.NaN;
        return new Estimate(value, value / factor, Math.Min(1, value * factor));
    }

    /// <summary>The cumulative incidence, with the other risks at work.</summary>
    public double AalenJohansen(int risk, double time) =>
        time > LastTime ? double.NaN : incidence[risk][Sorted.CountUpTo(Times, time)];

    /// <summary>Walks through the exits, whose outcomes are given in the same order.</summary>
    private void Fill(int[] outcomes, int risks)
    {
        for (var r = 0; r < risks; r++)
            survival[r][0] = 1;

        var outcomeCounts = new int[risks + 1];
        var nextExit = 0;
        double eventFree = 1;
        for (var k = 0; k < Times.Length; k++)
        {
            Array.Clear(outcomeCounts);
            while (nextExit < exits.Length && exits[nextExit] <= Times[k])
            {
                outcomeCounts[outcomes[nextExit]]++;
                nextExit++;
            }

            double atRisk = AtRisk(Times[k]);
            double allEvents = 0;
            for (var r = 0; r < risks; r++)
            {
                var events = outcomeCounts[r + 1];
                survival[r][k + 1] = survival[r][k] * (1 - events / atRisk);
                greenwoodVariance[r][k + 1] = greenwoodVariance[r][k] + events / (atRisk * (atRisk - events));
                incidence[r][k + 1] = incidence[r][k] + eventFree * events / atRisk;
                allEvents += events;
            }

            eventFree *= 1 - allEvents / atRisk;
        }
    }
}
