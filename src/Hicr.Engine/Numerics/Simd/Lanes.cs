using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>The constants and functions that every vector width shares.</summary>
internal static unsafe class Lanes
{
    /// <summary>The doubles in a vector, at every width.</summary>
    public const int Count = 8;

    /// <summary>The largest argument of <see cref="Exp"/>. Products of a few such powers stay finite.</summary>
    public const double MaxExponent = 200;

    /// <summary>The smallest. Products of two such powers stay clear of the slow subnormal numbers.</summary>
    public const double MinExponent = -300;

    /// <summary>The bits of a double below its exponent.</summary>
    public const int MantissaBits = 52;

    /// <summary>From here to 2⁵³ the doubles are the whole numbers, so their lowest bits read as an integer.</summary>
    public const double TwoTo52 = 1L << MantissaBits;

    /// <summary>For a small helper of a hot loop.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For a hot loop: compiled once, for this processor, without a slow first tier.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    // A double stores the exponent of 2ⁿ as n plus this.
    private const double ExponentBias = 1023;

    // Adding this rounds to a whole n, and leaves the biased exponent of 2ⁿ in the lowest bits.
    private const double Rounder = 1.5 * TwoTo52 + ExponentBias;

    private const double Sqrt2 = 1.4142135623730951;
    private const double Log2 = 0.6931471805599453;
    private const double OneOverLog2 = 1.4426950408889634;

    // log 2 in two parts. The first has so few bits that its product with n is exact.
    private const double Log2High = 0.6931471803691238;
    private const double Log2Low = 1.9082149292705877e-10;

    /// <summary>The widest registers that this processor runs at full speed, in bits.</summary>
    public static int WidestBits
    {
        [MethodImpl(Inline)]
        get
        {
            if (Vector512.IsHardwareAccelerated)
                return 512;
            return Vector256.IsHardwareAccelerated ? 256 : 128;
        }
    }

    /// <summary>A length, rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Count - 1) / Count * Count;

    /// <summary>Adds a vector to the one in memory at <paramref name="sum"/>.</summary>
    [MethodImpl(Inline)]
    public static void Add<T>(double* sum, T x)
        where T : struct, ILanes<T> => (T.Load(sum) + x).Store(sum);

    /// <summary>Adds x·y to the vector in memory at <paramref name="sum"/>.</summary>
    [MethodImpl(Inline)]
    public static void AddProduct<T>(double* sum, T x, T y)
        where T : struct, ILanes<T> => T.Fma(x, y, T.Load(sum)).Store(sum);

    /// <summary>
    /// e to the power x, with x held between <see cref="MinExponent"/> and <see cref="MaxExponent"/>. The relative
    /// error is below 1e-15. The limits make the library version's special cases needless, so this one can be inlined.
    /// </summary>
    [MethodImpl(Inline)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = n·log 2 + rest, with n whole and |rest| ≤ ½ log 2. So exp x = 2ⁿ·exp rest.
        x = T.Max(T.Min(x, T.Broadcast(MaxExponent)), T.Broadcast(MinExponent));
        var rounded = T.Fma(x, T.Broadcast(OneOverLog2), T.Broadcast(Rounder));
        var n = rounded - T.Broadcast(Rounder);
        var rest = T.Fma(n, T.Broadcast(-Log2High), x);
        rest = T.Fma(n, T.Broadcast(-Log2Low), rest);

        // A Chebyshev fit of degree 10: exp rest ≈ 1 + rest·odd + rest²·even, where both are polynomials in rest².
        // They are interleaved, so that the processor works on both at once.
        var square = rest * rest;
        var even = T.Fma(square, T.Broadcast(2.7620088445409746e-07), T.Broadcast(2.4801521295954376e-05));
        var odd = T.Fma(square, T.Broadcast(2.763265575933203e-06), T.Broadcast(0.0001984119061583585));
        even = T.Fma(square, even, T.Broadcast(0.0013888888917213717));
        odd = T.Fma(square, odd, T.Broadcast(0.008333333367332009));
        even = T.Fma(square, even, T.Broadcast(0.04166666666662413));
        odd = T.Fma(square, odd, T.Broadcast(0.16666666666615607));
        even = T.Fma(square, even, T.Broadcast(0.5000000000000001));
        odd = T.Fma(square, odd, T.Broadcast(1.0000000000000013));
        var expRest = T.Fma(rest, T.Fma(rest, even, odd), T.Broadcast(1));
        return expRest * T.ShiftIntoExponent(rounded);
    }

    /// <summary>
    /// The natural logarithm of x between 1e-300 and 1e300. The error is below 1e-15, or below that share of a result
    /// beyond ±1.
    /// </summary>
    [MethodImpl(Inline)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = 2ⁿ·m, with m between √½ and √2. So log x = n·log 2 + log m.
        var n = T.ShiftOutOfExponent(x * T.Broadcast(Sqrt2)) - T.Broadcast(TwoTo52 + ExponentBias);
        var m = x * T.ShiftIntoExponent(T.Broadcast(Rounder) - n);

        // log m = 2·atanh s = s·Σ_k 2·s²ᵏ/(2k + 1). The even and the odd k each make a polynomial in s⁴.
        var s = (m - T.Broadcast(1)) / (m + T.Broadcast(1));
        var square = s * s;
        var fourth = square * square;
        var even = T.Fma(fourth, T.Broadcast(2.0 / 17), T.Broadcast(2.0 / 13));
        var odd = T.Fma(fourth, T.Broadcast(2.0 / 19), T.Broadcast(2.0 / 15));
        even = T.Fma(fourth, even, T.Broadcast(2.0 / 9));
        odd = T.Fma(fourth, odd, T.Broadcast(2.0 / 11));
        even = T.Fma(fourth, even, T.Broadcast(2.0 / 5));
        odd = T.Fma(fourth, odd, T.Broadcast(2.0 / 7));
        even = T.Fma(fourth, even, T.Broadcast(2));
        odd = T.Fma(fourth, odd, T.Broadcast(2.0 / 3));
        var logM = s * T.Fma(square, odd, even);
        return T.Fma(n, T.Broadcast(Log2), logM);
    }
}
