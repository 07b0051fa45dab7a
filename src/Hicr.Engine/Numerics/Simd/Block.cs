using System.Runtime.CompilerServices;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>Matrix products on one block of rows. A block's columns lie one after another, each <see cref="Rows"/> long.</summary>
internal static unsafe class Block
{
    /// <summary>Small enough that a block and its intermediate values stay in the first-level cache.</summary>
    public const int Rows = 64;

    private const int W = Lanes.Count;

    /// <summary>output[m] = Σ_j coefficients[m, j]·columns[j], for m below <paramref name="outputs"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Multiply<T>(double* coefficients, int outputs, double* columns, int count, double* output)
        where T : struct, ILanes<T>
    {
        for (var m = 0; m < outputs; m++, coefficients += count, output += Rows)
        {
            for (nint i = 0; i < Rows; i += 4 * W)
            {
                T a = default,
                    b = default,
                    c = default,
                    d = default;
                var column = columns + i;
                for (nint j = 0; j < count; j++, column += Rows)
                {
                    var factor = T.Broadcast(coefficients[j]);
                    a = T.Fma(factor, T.Load(column), a);
                    b = T.Fma(factor, T.Load(column + W), b);
                    c = T.Fma(factor, T.Load(column + 2 * W), c);
                    d = T.Fma(factor, T.Load(column + 3 * W), d);
                }

                a.Store(output + i);
                b.Store(output + i + W);
                c.Store(output + i + 2 * W);
                d.Store(output + i + 3 * W);
            }
        }
    }

    /// <summary>sums[m, j] += weights[m]·columns[j], lane by lane: each sum is eight doubles, to be added up by <see cref="Total"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Accumulate<T>(double* weights, int outputs, double* columns, int count, double* sums)
        where T : struct, ILanes<T>
    {
        for (var m = 0; m < outputs; m++, weights += Rows, sums += count * W)
        {
            for (nint i = 0; i < Rows; i += 4 * W)
            {
                T a = T.Load(weights + i),
                    b = T.Load(weights + i + W),
                    c = T.Load(weights + i + 2 * W),
                    d = T.Load(weights + i + 3 * W);
                var column = columns + i;
                for (double* sum = sums, end = sums + count * W; sum < end; sum += W, column += Rows)
                {
                    var total = T.Fma(a, T.Load(column), T.Load(sum));
                    total = T.Fma(b, T.Load(column + W), total);
                    total = T.Fma(c, T.Load(column + 2 * W), total);
                    T.Fma(d, T.Load(column + 3 * W), total).Store(sum);
                }
            }
        }
    }

    /// <summary>output = exp(input) over <paramref name="count"/> columns.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Exp<T>(double* input, int count, double* output)
        where T : struct, ILanes<T>
    {
        for (var end = input + count * Rows; input < end; input += W, output += W)
            Lanes.Exp(T.Load(input)).Store(output);
    }

    /// <summary>output = log(input) over <paramref name="count"/> columns.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Log<T>(double* input, int count, double* output)
        where T : struct, ILanes<T>
    {
        for (var end = input + count * Rows; input < end; input += W, output += W)
            Lanes.Log(T.Load(input)).Store(output);
    }

    /// <summary>output = x·y over one column.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Product<T>(double* x, double* y, double* output)
        where T : struct, ILanes<T>
    {
        for (nint i = 0; i < Rows; i += W)
            (T.Load(x + i) * T.Load(y + i)).Store(output + i);
    }

    /// <summary>The sum of eight lanes, in a fixed order.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Total(double* lanes) =>
        lanes[0] + lanes[1] + (lanes[2] + lanes[3]) + (lanes[4] + lanes[5] + (lanes[6] + lanes[7]));
}
