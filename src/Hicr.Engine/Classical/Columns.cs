using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hicr.Engine.Classical;

/// <summary>Arithmetic on long columns. Sums run in a fixed order, whatever the processor's vector width.</summary>
internal static class Columns
{
    private const int BlockRows = 512;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var b = MemoryMarshal.Cast<double, Vector256<double>>(right)[..a.Length];
        Vector256<double> even = default, odd = default;
        var pair = 0;
        for (; pair + 1 < a.Length; pair += 2)
        {
            even += a[pair] * b[pair];
            odd += a[pair + 1] * b[pair + 1];
        }

        even += odd;
        var sum = even[0] + even[1] + even[2] + even[3];
        for (var i = 4 * pair; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>Adds <paramref name="factor"/> times the values to the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(ReadOnlySpan<double> values, double factor, Span<double> sums)
    {
        var from = MemoryMarshal.Cast<double, Vector256<double>>(values);
        var to = MemoryMarshal.Cast<double, Vector256<double>>(sums)[..from.Length];
        for (var i = 0; i < from.Length; i++)
            to[i] += from[i] * factor;
        for (var i = 4 * from.Length; i < values.Length; i++)
            sums[i] += values[i] * factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> products)
    {
        for (var i = 0; i < left.Length; i++)
            products[i] = left[i] * right[i];
    }

    /// <summary>Σ_i weight_i·x_i·x_iᵀ, taken in blocks of rows that stay in the cache.</summary>
    public static double[][] Gram(double[][] columns, double[] weights)
    {
        var gram = Array.ConvertAll(columns, _ => new double[columns.Length]);
        var weighted = new double[BlockRows];
        for (var start = 0; start < weights.Length; start += BlockRows)
        {
            var length = Math.Min(BlockRows, weights.Length - start);
            for (var a = 0; a < columns.Length; a++)
            {
                Multiply(columns[a].AsSpan(start, length), weights.AsSpan(start), weighted);
                for (var b = 0; b <= a; b++)
                    gram[b][a] = gram[a][b] += Dot(columns[b].AsSpan(start, length), weighted);
            }
        }

        return gram;
    }

    /// <summary>How many of the rising, distinct values are at most <paramref name="value"/>.</summary>
    public static int CountUpTo(double[] rising, double value) => rising.AsSpan().BinarySearch(value) is var place && place >= 0 ? place + 1 : ~place;

    /// <summary>The distinct values in rising order. It sorts the array that it is given.</summary>
    public static double[] SortedSet(double[] values)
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
