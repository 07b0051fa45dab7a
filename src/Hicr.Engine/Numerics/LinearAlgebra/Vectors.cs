using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hicr.Engine.Numerics.LinearAlgebra;

/// <summary>
/// Arithmetic on vectors of any length. The sums of System.Numerics.Tensors change with the processor's vector
/// width; these run in one order everywhere. Each method goes as far as its first argument does.
/// </summary>
internal static class Vectors
{
    // So few rows stay in the cache, and let the processor work on several dot products at once.
    private const int GramBlockRows = 128;

    /// <summary>Σ_i x_i·y_i. Fits' last bits, and so their random streams, depend on this order of sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var xFours = InFours(x);
        var yFours = InFours(y[..x.Length]);
        var sums = Vector256<double>.Zero;
        for (var i = 0; i < xFours.Length; i++)
            sums += xFours[i] * yFours[i];

        var sum = Vector128.Sum(sums.GetLower() + sums.GetUpper());
        for (var i = 4 * xFours.Length; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    /// <summary>sums += factor·values, which BLAS calls axpy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(ReadOnlySpan<double> values, double factor, Span<double> sums)
    {
        var valueFours = InFours(values);
        var sumFours = InFours(sums[..values.Length]);
        for (var i = 0; i < valueFours.Length; i++)
            sumFours[i] += valueFours[i] * factor;
        for (var i = 4 * valueFours.Length; i < values.Length; i++)
            sums[i] += values[i] * factor;
    }

    /// <summary>products_i = x_i·y_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> products)
    {
        var xFours = InFours(x);
        var yFours = InFours(y[..x.Length]);
        var productFours = InFours(products[..x.Length]);
        for (var i = 0; i < xFours.Length; i++)
            productFours[i] = xFours[i] * yFours[i];
        for (var i = 4 * xFours.Length; i < x.Length; i++)
            products[i] = x[i] * y[i];
    }

    /// <summary>The weighted Gram matrix: G_ab = Σ_i weight_i·column_a[i]·column_b[i].</summary>
    public static double[][] Gram(double[][] columns, double[] weights)
    {
        var gram = Zeros(columns.Length, columns.Length);
        var weighted = new double[GramBlockRows];
        for (var start = 0; start < weights.Length; start += GramBlockRows)
        {
            var length = Math.Min(GramBlockRows, weights.Length - start);
            for (var a = 0; a < columns.Length; a++)
            {
                Multiply(columns[a].AsSpan(start, length), weights.AsSpan(start), weighted);
                for (var b = 0; b <= a; b++)
                    gram[a][b] += Dot(columns[b].AsSpan(start, length), weighted);
            }
        }

        for (var a = 0; a < columns.Length; a++)
        {
            for (var b = 0; b < a; b++)
                gram[b][a] = gram[a][b];
        }
        return gram;
    }

    /// <summary>A vector with the same value throughout.</summary>
    public static double[] Filled(int length, double value)
    {
        var values = new double[length];
        Array.Fill(values, value);
        return values;
    }

    /// <summary>A matrix of zeros, as [row][column].</summary>
    public static double[][] Zeros(int rows, int columns)
    {
        var matrix = new double[rows][];
        for (var row = 0; row < rows; row++)
            matrix[row] = new double[columns];
        return matrix;
    }

    // Both leave out the last values, which do not fill a group of four.
    private static ReadOnlySpan<Vector256<double>> InFours(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    private static Span<Vector256<double>> InFours(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);
}
