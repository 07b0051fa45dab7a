using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>
/// Arithmetic on one block of rows. A block's columns lie one after another, each <see cref="Rows"/> long, and
/// <c>count</c> is always a number of columns.
/// </summary>
internal static unsafe class Block
{
    /// <summary>Small enough that a block and its intermediate values stay in the first-level cache.</summary>
    public const int Rows = 64;

    // The matrix products take four vectors of rows at a time, to keep the processor's multipliers busy.
    private const int RowsAtOnce = 4 * Lanes.Count;

    /// <summary>output[m] = Σ_j coefficients[m, j]·columns[j], for m below <paramref name="outputs"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Multiply<T>(double* coefficients, int outputs, double* columns, int count, double* output)
        where T : struct, ILanes<T>
    {
        Debug.Assert(outputs >= 0 && count >= 0);
        for (var m = 0; m < outputs; m++, coefficients += count, output += Rows)
        {
            for (nint i = 0; i < Rows; i += RowsAtOnce)
            {
                T sum0 = default;
                T sum1 = default;
                T sum2 = default;
                T sum3 = default;
                var column = columns + i;
                for (nint j = 0; j < count; j++, column += Rows)
                {
                    var coefficient = T.Broadcast(coefficients[j]);
                    sum0 = T.Fma(coefficient, T.Load(column), sum0);
                    sum1 = T.Fma(coefficient, T.Load(column + Lanes.Count), sum1);
                    sum2 = T.Fma(coefficient, T.Load(column + 2 * Lanes.Count), sum2);
                    sum3 = T.Fma(coefficient, T.Load(column + 3 * Lanes.Count), sum3);
                }

                sum0.Store(output + i);
                sum1.Store(output + i + Lanes.Count);
                sum2.Store(output + i + 2 * Lanes.Count);
                sum3.Store(output + i + 3 * Lanes.Count);
            }
        }
    }

    /// <summary>
    /// sums[m, j] += Σ_rows weights[m]·columns[j], for m below <paramref name="outputs"/>. Each sum is kept as eight
    /// lanes, which <see cref="Total"/> adds up at the end.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Accumulate<T>(double* weights, int outputs, double* columns, int count, double* sums)
        where T : struct, ILanes<T>
    {
        Debug.Assert(outputs >= 0 && count >= 0);
        for (var m = 0; m < outputs; m++, weights += Rows, sums += count * Lanes.Count)
        {
            for (nint i = 0; i < Rows; i += RowsAtOnce)
            {
                var weight0 = T.Load(weights + i);
                var weight1 = T.Load(weights + i + Lanes.Count);
                var weight2 = T.Load(weights + i + 2 * Lanes.Count);
                var weight3 = T.Load(weights + i + 3 * Lanes.Count);
                var column = columns + i;
                var end = sums + count * Lanes.Count;
                for (var sum = sums; sum < end; sum += Lanes.Count, column += Rows)
                {
                    var total = T.Fma(weight0, T.Load(column), T.Load(sum));
                    total = T.Fma(weight1, T.Load(column + Lanes.Count), total);
                    total = T.Fma(weight2, T.Load(column + 2 * Lanes.Count), total);
                    total = T.Fma(weight3, T.Load(column + 3 * Lanes.Count), total);
                    total.Store(sum);
                }
            }
        }
    }

    /// <summary>The sum of eight lanes, in a fixed order.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Total(double* lanes)
    {
        var lowerHalf = (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
        var upperHalf = (lanes[4] + lanes[5]) + (lanes[6] + lanes[7]);
        return lowerHalf + upperHalf;
    }

    /// <summary>Adds the <see cref="Total"/> of each vector in turn to one of the totals.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddTotals(double* vectors, Span<double> totals)
    {
        for (var i = 0; i < totals.Length; i++)
            totals[i] += Total(vectors + i * Lanes.Count);
    }

    /// <summary>output = exp(input).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Exp<T>(double* input, int count, double* output)
        where T : struct, ILanes<T>
    {
        for (var end = input + count * Rows; input < end; input += Lanes.Count, output += Lanes.Count)
            Lanes.Exp(T.Load(input)).Store(output);
    }

    /// <summary>output = log(input).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Log<T>(double* input, int count, double* output)
        where T : struct, ILanes<T>
    {
        for (var end = input + count * Rows; input < end; input += Lanes.Count, output += Lanes.Count)
            Lanes.Log(T.Load(input)).Store(output);
    }

    /// <summary>output = x·y, over one column.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Product<T>(double* x, double* y, double* output)
        where T : struct, ILanes<T>
    {
        for (nint i = 0; i < Rows; i += Lanes.Count)
            (T.Load(x + i) * T.Load(y + i)).Store(output + i);
    }

    /// <summary>Multiplies each of some columns by the same column of factors.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Scale<T>(double* columns, int count, double* factors)
        where T : struct, ILanes<T>
    {
        for (nint i = 0; i < Rows; i += Lanes.Count)
        {
            var factor = T.Load(factors + i);
            for (var at = columns + i; at < columns + count * Rows; at += Rows)
                (factor * T.Load(at)).Store(at);
        }
    }

    /// <summary>sum += factor·column, over one column.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AddScaled<T>(double factor, double* column, double* sum)
        where T : struct, ILanes<T>
    {
        var factors = T.Broadcast(factor);
        for (nint i = 0; i < Rows; i += Lanes.Count)
            T.Fma(factors, T.Load(column + i), T.Load(sum + i)).Store(sum + i);
    }

    [MethodImpl(Lanes.Inline)]
    public static void Copy(double* input, int count, double* output) =>
        new Span<double>(input, count * Rows).CopyTo(new Span<double>(output, count * Rows));

    [MethodImpl(Lanes.Inline)]
    public static void Clear(double* columns, int count) => new Span<double>(columns, count * Rows).Clear();

    /// <summary>Writes one row's value in each of some columns.</summary>
    public static void SetRow(double* columns, int row, ReadOnlySpan<double> values)
    {
        for (var j = 0; j < values.Length; j++)
            columns[j * Rows + row] = values[j];
    }

    /// <summary>Gives every row of one column the same value.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Fill(double* column, double value) => new Span<double>(column, Rows).Fill(value);
}
