namespace Hicr.Engine.Numerics.Ordering;

/// <summary>
/// Values in rising order, each of which may count several times. Ranks are those of the repeated values.
/// </summary>
internal sealed class Tally
{
    private readonly double[] rising;

    // The total count of the first 0, 1, 2, … values. Null if each counts once.
    private readonly double[]? totals;

    /// <param name="values">In any order. They are copied.</param>
    /// <param name="counts">How often each counts, or null for once.</param>
    public Tally(ReadOnlySpan<double> values, double[]? counts = null)
    {
        rising = [.. values];
        if (counts is null)
        {
            Array.Sort(rising);
            return;
        }

        double[] sortedCounts = [.. counts];
        Array.Sort(rising, sortedCounts);
        totals = new double[rising.Length + 1];
        for (var i = 0; i < rising.Length; i++)
            totals[i + 1] = totals[i] + sortedCounts[i];
    }

    /// <summary>The values, without the repeats that their counts stand for.</summary>
    public ReadOnlySpan<double> Values => rising;

    public double Total => TotalOfFirst(rising.Length);

    public double Least => rising[0];

    public double Greatest => rising[^1];

    /// <summary>The value that has so many before it.</summary>
    public double At(double rank) => rising[totals is null ? (int)rank : Sorted.CountUpTo(totals.AsSpan(1), rank)];

    /// <summary>The least value that has the given share at or below it (R's type 1).</summary>
    public double Quantile(double level) => QuantileAbove(double.NegativeInfinity, level);

    /// <summary>The same among the values above a limit, of which there must be one.</summary>
    public double QuantileAbove(double limit, double level)
    {
        var skipped = CountUpTo(limit);
        return At(skipped + Sorted.QuantileRank(Total - skipped, level));
    }

    public double CountUpTo(double limit) => TotalOfFirst(Sorted.CountUpTo(rising, limit));

    public double CountBelow(double limit) => TotalOfFirst(Sorted.CountBelow(rising, limit));

    public double CountAt(double value) => CountUpTo(value) - CountBelow(value);

    private double TotalOfFirst(int values) => totals?[values] ?? values;
}
