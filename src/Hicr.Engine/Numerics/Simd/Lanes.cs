using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>The constants and functions that every vector width shares.</summary>
internal static class Lanes
{
    public const int Count = 8;

    /// <summary>The largest exponent used. Products of a few such powers stay finite.</summary>
    public const double MaxExponent = 200;

    /// <summary>The smallest exponent used. Products of two such powers stay clear of the slow subnormal numbers.</summary>
    public const double MinExponent = -300;

    public const double TwoTo52 = 4503599627370496;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Compiled once, for this processor, without a slow first tier.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    // Adding this rounds to a whole n and leaves the biased exponent of 2ⁿ in the low bits.
    private const double Rounder = 1.5 * TwoTo52 + 1023;

    /// <summary>The widest registers that this processor runs at full speed, in bits.</summary>
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    /// <summary>
    /// e to the power x, with x held between the two limits above; relative error below 1e-15. The limits make the
    /// special cases of the library's version needless, and this one can be inlined.
    /// </summary>
    [MethodImpl(Inline)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Max(T.Min(x, T.Broadcast(MaxExponent)), T.Broadcast(MinExponent));
        var rounded = T.Fma(x, T.Broadcast(1.4426950408889634), T.Broadcast(Rounder));
        var n = rounded - T.Broadcast(Rounder);
        var rest = T.Fma(n, T.Broadcast(-1.9082149292705877e-10), T.Fma(n, T.Broadcast(-0.6931471803691238), x));

        // A Chebyshev fit on |rest| ≤ ½ log 2, in two interleaved halves so that neither waits on itself.
        var square = rest * rest;
        var even = T.Fma(square, T.Broadcast(2.7620088445409746e-07), T.Broadcast(2.4801521295954376e-05));
        var odd = T.Fma(square, T.Broadcast(2.763265575933203e-06), T.Broadcast(0.0001984119061583585));
        even = T.Fma(square, even, T.Broadcast(0.0013888888917213717));
        odd = T.Fma(square, odd, T.Broadcast(0.008333333367332009));
        even = T.Fma(square, even, T.Broadcast(0.04166666666662413));
        odd = T.Fma(square, odd, T.Broadcast(0.16666666666615607));
        even = T.Fma(square, even, T.Broadcast(0.5000000000000001));
        odd = T.Fma(square, odd, T.Broadcast(1.0000000000000013));
        return T.Fma(rest, T.Fma(rest, even, odd), T.Broadcast(1)) * T.ShiftIntoExponent(rounded);
    }

    /// <summary>The natural logarithm of x between 1e-300 and 1e300; error below 1e-15 of 1 or of the result.</summary>
    [MethodImpl(Inline)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = 2ⁿ·m with m between √½ and √2, and log m = 2·atanh s.
        var n = T.ShiftOutOfExponent(x * T.Broadcast(1.4142135623730951)) - T.Broadcast(TwoTo52 + 1023);
        var m = x * T.ShiftIntoExponent(T.Broadcast(Rounder) - n);
        var s = (m - T.Broadcast(1)) / (m + T.Broadcast(1));
        T square = s * s,
            fourth = square * square;
        var even = T.Fma(fourth, T.Broadcast(2.0 / 17), T.Broadcast(2.0 / 13));
        var odd = T.Fma(fourth, T.Broadcast(2.0 / 19), T.Broadcast(2.0 / 15));
        even = T.Fma(
            fourth,
            T.Fma(fourth, T.Fma(fourth, even, T.Broadcast(2.0 / 9)), T.Broadcast(2.0 / 5)),
            T.Broadcast(2)
        );
        odd = T.Fma(fourth, T.Fma(fourth, odd, T.Broadcast(2.0 / 11)), T.Broadcast(2.0 / 7));
        return T.Fma(
            n,
            T.Broadcast(0.6931471805599453),
            s * T.Fma(square, T.Fma(fourth, odd, T.Broadcast(2.0 / 3)), even)
        );
    }
}
