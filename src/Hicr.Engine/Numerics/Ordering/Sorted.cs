namespace Hicr.Engine.Numerics.Ordering;

/// <summary>Arrays of numbers in rising order.</summary>
internal static class Sorted
{
    /// <summary>How many of the rising, distinct values are at most <paramref name="value"/>.</summary>
    public static int CountUpTo(double[] rising, double value) =>
        rising.AsSpan().BinarySearch(value) is var place && place >= 0 ? place + 1 : ~place;

    /// <summary>The distinct values in rising order. It sorts the array that it is given.</summary>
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
