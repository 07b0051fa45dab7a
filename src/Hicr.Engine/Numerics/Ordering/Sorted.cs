namespace Hicr.Engine.Numerics.Ordering;

/// <summary>Arrays of numbers in rising order.</summary>
internal static class Sorted
{
    // Keeps a level such as ¼ from being rounded up into the next rank.
    private const double RankMargin = 1e-12;

    /// <summary>The least of the rising values that has the given share at or below it (R's type 1).</summary>
    public static double Quantile(ReadOnlySpan<double> rising, double level) =>
        rising[(int)QuantileRank(rising.Length, level)];

    /// <summary>How many of so many values come before that quantile.</summary>
    public static double QuantileRank(double count, double level) =>
        Math.Clamp(Math.Ceiling(count * level * (1 - RankMargin)), 1, count) - 1;

    /// <summary>How many of the rising values are at most <paramref name="limit"/>, by binary search.</summary>
    public static int CountUpTo(ReadOnlySpan<double> rising, double limit)
    {
        var low = 0;
        var high = rising.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (rising[middle] <= limit)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    /// <summary>How many of the rising values are less than <paramref name="limit"/>.</summary>
    public static int CountBelow(ReadOnlySpan<double> rising, double limit) =>
        CountUpTo(rising, Math.BitDecrement(limit));

    /// <summary>The distinct values in rising order. It overwrites the array that it is given.</summary>
    public static double[] Distinct(double[] values)
    {
        Array.Sort(values);
        var count = 0;
        foreach (var value in values)
        {
            if (count == 0 || value != values[count - 1])
                values[count++] = value;
        }

        return values[..count];
    }
}
