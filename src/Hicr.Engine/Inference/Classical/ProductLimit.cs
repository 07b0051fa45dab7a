using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>The Kaplan–Meier and Aalen–Johansen estimates of some people of one imputation, for every risk.</summary>
/// <remarks>
/// With d events of a risk among n at risk at each event time, both by weight, and S the chance of no event of any
/// risk:
/// <code>
/// Kaplan–Meier                       Π (1 − d/n)
/// Greenwood's variance of its log    Σ d / (n·(n − d))
/// Aalen–Johansen                     Σ S(t−)·d/n
/// </code>
/// </remarks>
internal sealed class ProductLimit
{
    // The people's follow-up without their covariates, and when each of its intervals begins and ends.
    private readonly Cohort people;
    private readonly Tally exits;
    private readonly Tally? entries;

    // As [risk][event time]: d. And n for each event time.
    private readonly double[][] events;
    private readonly double[] atRisk;

    // As [risk][number of event times passed].
    private readonly double[][] survival;
    private readonly double[][] greenwoodVariance;
    private readonly double[][] incidence;

    /// <summary>The estimates from the given rows, of which there must be at least one.</summary>
    public ProductLimit(Cohort cohort, int[] rows)
    {
        var paths = cohort.Paths is null ? null : cohort.Paths with { Z = [] };
        people = (cohort with { Z = [], Covariates = [], Paths = paths, OtherImputations = [] }).Subset(rows);
        var intervals = people.Intervals;
        exits = new Tally(intervals.Time, intervals.Frequencies);
        entries = intervals.Entry is null ? null : new Tally(intervals.Entry, intervals.Frequencies);
        Times = Sorted.Distinct([.. people.Time.Where((_, row) => people.Outcome[row] > 0)]);

        events = Vectors.Zeros(cohort.Risks.Count, Times.Length);
        foreach (var row in people.RowsWhere(row => people.Outcome[row] > 0))
            events[people.Outcome[row] - 1][Sorted.CountBelow(Times, people.Time[row])] += people.WeightOf(row);
        atRisk = people.SamplingWeights is null ? Array.ConvertAll(Times, AtRisk) : WeightsAtRisk(intervals, Times);

        survival = Vectors.Zeros(cohort.Risks.Count, Times.Length + 1);
        greenwoodVariance = Vectors.Zeros(cohort.Risks.Count, Times.Length + 1);
        incidence = Vectors.Zeros(cohort.Risks.Count, Times.Length + 1);
        Fill();
    }

    /// <summary>The distinct times of events of any risk, rising.</summary>
    public double[] Times { get; }

    public int People => people.People;

    public double LastTime => exits.Greatest;

    /// <summary>The weight of the rows that entered before each time and had not left before it.</summary>
    public static double[] WeightsAtRisk(Cohort rows, double[] times)
    {
        var exits = new Tally(rows.Time, rows.Weights);
        var entries = rows.Entry is null ? null : new Tally(rows.Entry, rows.Weights);
        return Array.ConvertAll(times, time => (entries?.CountBelow(time) ?? exits.Total) - exits.CountBelow(time));
    }

    /// <summary>
    /// How many people entered before this time and had not left before it. Sampling weights do not count.
    /// </summary>
    public double AtRisk(double time) => (entries?.CountBelow(time) ?? exits.Total) - exits.CountBelow(time);

    /// <summary>The last time at which so many people are at risk, or null if there is none.</summary>
    public double? LastTimeWith(int count)
    {
        var times = exits.Values;
        for (var i = times.Length - 1; i >= 0; i--)
        {
            if (AtRisk(times[i]) >= count)
                return times[i];
        }

        return null;
    }

    /// <summary>Survival with the other risks taken as censoring.</summary>
    public double KaplanMeier(int risk, double time) => survival[risk][Sorted.CountUpTo(Times, time)];

    /// <summary>The variance of its logarithm: Greenwood's, or under sampling weights the robust one.</summary>
    public double LogVariance(int risk, double time) =>
        people.SamplingWeights is null ? greenwoodVariance[risk][Sorted.CountUpTo(Times, time)] : Jackknife(risk, time);

    /// <summary>The cumulative incidence, with the other risks at work.</summary>
    public double AalenJohansen(int risk, double time) => incidence[risk][Sorted.CountUpTo(Times, time)];

    private void Fill()
    {
        foreach (var ofRisk in survival)
            ofRisk[0] = 1;

        double eventFree = 1;
        for (var k = 0; k < Times.Length; k++)
        {
            // Sums of weights are rounded, so the last people at risk might seem fewer than their events.
            var allEvents = events.Sum(ofRisk => ofRisk[k]);
            atRisk[k] = Math.Max(atRisk[k], allEvents);
            var n = atRisk[k];
            for (var r = 0; r < events.Length; r++)
            {
                var d = events[r][k];
                survival[r][k + 1] = survival[r][k] * (1 - d / n);
                greenwoodVariance[r][k + 1] = greenwoodVariance[r][k] + d / (n * (n - d));
                incidence[r][k + 1] = incidence[r][k] + eventFree * d / n;
            }

            eventFree *= 1 - allEvents / n;
        }
    }

    /// <summary>
    /// The infinitesimal jackknife, Σ (w·∂ log S/∂w)² over people. A person's derivative is the sum of Greenwood's
    /// terms over their time at risk, less 1/(n − d) at their own event.
    /// </summary>
    private double Jackknife(int risk, double time)
    {
        var intervals = people.Intervals;
        double GreenwoodBy(double end) => greenwoodVariance[risk][Sorted.CountUpTo(Times, Math.Min(end, time))];

        double variance = 0;
        for (var person = 0; person < people.Rows; person++)
        {
            double derivative = 0;
            for (var i = people.Paths?.First[person] ?? person; i <= (people.Paths?.LastOf(person) ?? person); i++)
                derivative +=
                    GreenwoodBy(intervals.Time[i]) - (intervals.Entry is null ? 0 : GreenwoodBy(intervals.Entry[i]));

            if (people.Outcome[person] == risk + 1 && people.Time[person] <= time)
            {
                var k = Sorted.CountBelow(Times, people.Time[person]);
                derivative -= 1 / (atRisk[k] - events[risk][k]);
            }

            variance += people.FrequencyOf(person) * Math.Pow(people.SamplingWeights![person] * derivative, 2);
        }

        return variance;
    }
}
