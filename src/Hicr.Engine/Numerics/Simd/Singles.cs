using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>
/// What <see cref="Block"/> and <see cref="Lanes"/> do, in single precision. A column of a block is
/// <see cref="Column"/> vectors of eight rows, on every processor, so that sums run in the same order everywhere.
/// </summary>
internal static unsafe class Singles
{
    /// <summary>The vectors in a column.</summary>
    public const int Column = Block.Rows / Lanes.Count;

    /// <summary>The largest size of an exponent. A product of two powers is still normal.</summary>
    public const float MaxExponent = 35;

    private const int MantissaBits = 23;
    private const int ExponentBias = 127;
    private const float Log2 = 0.6931472f;

    // Adding this rounds to a whole n, and leaves the biased exponent of 2ⁿ in the lowest bits.
    private const float Rounder = 1.5f * (1 << MantissaBits) + ExponentBias;

    // The bits of √½.
    private const int SqrtHalf = 0x3f3504f3;

    /// <summary>Room for so many vectors, in a buffer that the caller keeps.</summary>
    public static AlignedBuffer Allocate(int vectors) => new(vectors * sizeof(Vector256<float>) / sizeof(double));

    [MethodImpl(Lanes.Inline)]
    public static Vector256<float> Fma(Vector256<float> x, Vector256<float> y, Vector256<float> z) =>
        Vector256.MultiplyAddEstimate(x, y, z);

    /// <summary>The sum of the lanes, in a fixed order.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Total(Vector256<float> x)
    {
        var fours = Vector256.WidenLower(x) + Vector256.WidenUpper(x);
        return Vector128.Sum(fours.GetLower() + fours.GetUpper());
    }

    /// <summary>
    /// e to the power x, with x capped at <see cref="MaxExponent"/>. The relative error is below 1e-6. As far below 0
    /// it is exactly 0, so that a class that a person cannot be in adds nothing however large its hazard.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector256<float> Exp(Vector256<float> x)
    {
        var isAboveFloor = Vector256.GreaterThan(x, Vector256.Create(-MaxExponent));

        // x = n·log 2 + rest, with n whole and |rest| ≤ ½ log 2. So exp x = 2ⁿ·exp rest.
        x = Vector256.ClampNative(x, Vector256.Create(-MaxExponent), Vector256.Create(MaxExponent));
        var rounded = Fma(x, Vector256.Create(1 / Log2), Vector256.Create(Rounder));
        var rest = Fma(rounded - Vector256.Create(Rounder), Vector256.Create(-Log2), x);

        // A polynomial of degree 6 through exp rest at Chebyshev's nodes.
        var sum = Fma(rest, Vector256.Create(0.0013941108f), Vector256.Create(0.008375126f));
        sum = Fma(rest, sum, Vector256.Create(0.041666353f));
        sum = Fma(rest, sum, Vector256.Create(0.16666415f));
        sum = Fma(rest, sum, Vector256.Create(0.5f));
        sum = Fma(rest, sum, Vector256<float>.One);
        sum = Fma(rest, sum, Vector256<float>.One);
        return (sum * (rounded.AsInt32() << MantissaBits).AsSingle()) & isAboveFloor;
    }

    /// <summary>The natural logarithm of a normal positive x.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector256<float> Log(Vector256<float> x)
    {
        // x = 2ⁿ·m, with m between √½ and √2. So log x = n·log 2 + log m.
        var n = (x.AsInt32() - Vector256.Create(SqrtHalf)) >> MantissaBits;
        var m = (x.AsInt32() - (n << MantissaBits)).AsSingle();

        // log m = 2·atanh s = s·Σ_k 2·s²ᵏ/(2k + 1).
        var s = (m - Vector256<float>.One) / (m + Vector256<float>.One);
        var square = s * s;
        var sum = Fma(square, Vector256.Create(2f / 9), Vector256.Create(2f / 7));
        sum = Fma(square, sum, Vector256.Create(2f / 5));
        sum = Fma(square, sum, Vector256.Create(2f / 3));
        sum = Fma(square, sum, Vector256.Create(2f));
        return Fma(Vector256.ConvertToSingle(n), Vector256.Create(Log2), s * sum);
    }

    /// <summary>output[m] = Σ_j coefficients[m, j]·columns[j], for m below <paramref name="outputs"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Multiply(
        float* coefficients,
        int outputs,
        Vector256<float>* columns,
        int count,
        Vector256<float>* output
    )
    {
        // A whole column is kept in registers, to keep the processor's multipliers busy.
        for (var m = 0; m < outputs; m++, output += Column)
        {
            Vector256<float> a = default,
                b = default,
                c = default,
                d = default;
            Vector256<float> e = default,
                f = default,
                g = default,
                h = default;
            for (var column = columns; column < columns + count * Column; column += Column, coefficients++)
            {
                var coefficient = Vector256.Create(*coefficients);
                (a, b) = (Fma(coefficient, column[0], a), Fma(coefficient, column[1], b));
                (c, d) = (Fma(coefficient, column[2], c), Fma(coefficient, column[3], d));
                (e, f) = (Fma(coefficient, column[4], e), Fma(coefficient, column[5], f));
                (g, h) = (Fma(coefficient, column[6], g), Fma(coefficient, column[7], h));
            }

            (output[0], output[1], output[2], output[3]) = (a, b, c, d);
            (output[4], output[5], output[6], output[7]) = (e, f, g, h);
        }
    }

    /// <summary>sums[m, j] += Σ_rows weights[m]·columns[j], as a vector of partial sums.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Accumulate(
        Vector256<float>* weights,
        int outputs,
        Vector256<float>* columns,
        int count,
        Vector256<float>* sums
    )
    {
        for (var m = 0; m < outputs; m++, weights += Column)
        {
            var (a, b, c, d) = (weights[0], weights[1], weights[2], weights[3]);
            var (e, f, g, h) = (weights[4], weights[5], weights[6], weights[7]);
            for (var column = columns; column < columns + count * Column; column += Column, sums++)
            {
                var upper = Fma(a, column[0], Fma(b, column[1], Fma(c, column[2], d * column[3])));
                var lower = Fma(e, column[4], Fma(f, column[5], Fma(g, column[6], Fma(h, column[7], *sums))));
                *sums = upper + lower;
            }
        }
    }

    /// <summary>output = exp(input), over so many columns.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Exp(Vector256<float>* input, int count, Vector256<float>* output)
    {
        for (nint i = 0; i < count * Column; i++)
            output[i] = Exp(input[i]);
    }
}
