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

    /// <summary>The matrix product A·B for a symmetric B, whose rows serve as its columns.</summary>
    public static double[][] TimesSymmetric(double[][] a, double[][] b)
    {
        var product = Zeros(a.Length, b.Length);
        for (var i = 0; i < a.Length; i++)
        {
            for (var j = 0; j < b.Length; j++)
                product[i][j] = Dot(a[i], b[j]);
        }

        return product;
    }

    /// <summary>bread·meat·bread, for symmetric matrices: the form of every robust variance.</summary>
    public static double[][] Sandwich(double[][] bread, double[][] meat) =>
        TimesSymmetric(TimesSymmetric(bread, meat), bread);

    /// <summary>sums += factor·matrix.</summary>
    public static void AddScaled(double[][] matrix, double factor, double[][] sums)
    {
        for (var row = 0; row < matrix.Length; row++)
            AddScaled(matrix[row], factor, sums[row]);
    }

    /// <summary>The mean of one or more vectors of the same length.</summary>
    public static double[] Mean(IReadOnlyList<double[]> vectors)
    {
        // As the first plus the mean difference from it, so that equal vectors give just their own bits.
        double[] mean = [.. vectors[0]];
        foreach (var vector in vectors)
        {
            for (var i = 0; i < mean.Length; i++)
                mean[i] += (vector[i] - vectors[0][i]) / vectors.Count;
        }

        return mean;
    }

    /// <summary>The mean of one or more matrices of the same size.</summary>
    public static double[][] Mean(IReadOnlyList<double[][]> matrices) =>
        [.. Enumerable.Range(0, matrices[0].Length).Select(row => Mean([.. matrices.Select(matrix => matrix[row])]))];

    /// <summary>The values at the given places.</summary>
    public static T[] Pick<T>(T[] values, int[] places) => Array.ConvertAll(places, place => values[place]);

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
