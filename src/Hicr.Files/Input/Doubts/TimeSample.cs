using MathNet.Numerics.Statistics;

namespace Hicr.Files.Input.Doubts;

/// <summary>
/// The few hundred rows on which a column is compared with the time. It must follow the time among the people with an
/// event too: a date of entry fixes when the others are censored, and is an honest covariate.
/// </summary>
internal sealed class TimeSample
{
    /// <summary>
    /// The share of the times' variance (R²) that makes a leak. An honest covariate reaches it only with a hazard ratio
    /// beyond 30 for one standard deviation.
    /// </summary>
    public const double LeastExplained = 0.9;

    public const int FewestEvents = 15;
    private const int MostOfEachKind = 300;

    public TimeSample(FollowUpSample sample)
    {
        var places = Enumerable.Range(0, sample.Rows.Length);
        Events = [.. places.Where(i => sample.Kinds[i] > 0).Take(MostOfEachKind)];
        All = [.. Events, .. places.Where(i => sample.Kinds[i] == 0).Take(MostOfEachKind)];
        Durations = sample.Durations;
        Entries = sample.Entries;
    }

    /// <summary>Places in the <see cref="FollowUpSample"/> of people with an event.</summary>
    public int[] Events { get; }

    /// <summary>Those, and then the places of censored people.</summary>
    public int[] All { get; }

    public double[] Durations { get; }

    public double[]? Entries { get; }

    /// <summary>Pearson's correlation over some places. NaN if those are too few.</summary>
    public static double Between(double[] first, double[] second, int[] places) =>
        places.Length < FewestEvents
            ? double.NaN
            : Correlation.Pearson(Array.ConvertAll(places, i => first[i]), Array.ConvertAll(places, i => second[i]));

    /// <summary>The correlation with the time, over the places that have a value.</summary>
    public double Correlate(double[] values, int[] places) =>
        Between(values, Durations, Array.FindAll(places, i => !double.IsNaN(values[i])));

    /// <summary>R² among the events or among all, whichever is less.</summary>
    public double Explained(double[] values) =>
        Math.Min(Math.Pow(Correlate(values, Events), 2), Math.Pow(Correlate(values, All), 2));
}
