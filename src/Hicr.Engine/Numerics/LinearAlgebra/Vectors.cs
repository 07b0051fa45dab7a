using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hicr.Engine.Numerics.LinearAlgebra;

/// <summary>Arithmetic on long columns. Sums run in a fixed order, whatever the processor's vector width.</summary>
internal static unsafe class Vectors
{
    private const int BlockRows = 256;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(right.Length, left.Length);
        fixed (
            double* a = left,
                b = right
        )
        {
            Vector256<double> first = default,
                second = default,
                third = default,
                fourth = default;
            nint i = 0;
            for (; i + 16 <= left.Length; i += 16)
            {
                first += Vector256.Load(a + i) * Vector256.Load(b + i);
                second += Vector256.Load(a + i + 4) * Vector256.Load(b + i + 4);
                third += Vector256.Load(a + i + 8) * Vector256.Load(b + i + 8);
                fourth += Vector256.Load(a + i + 12) * Vector256.Load(b + i + 12);
            }

            first += second + (third + fourth);
            var sum = first[0] + first[1] + (first[2] + first[3]);
            for (; i < left.Length; i++)
                sum += a[i] * b[i];
            return sum;
        }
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
        var a = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var b = MemoryMarshal.Cast<double, Vector256<double>>(right)[..a.Length];
        var to = MemoryMarshal.Cast<double, Vector256<double>>(products)[..a.Length];
        for (var i = 0; i < a.Length; i++)
            to[i] = a[i] * b[i];
        for (var i = 4 * a.Length; i < left.Length; i++)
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
}
