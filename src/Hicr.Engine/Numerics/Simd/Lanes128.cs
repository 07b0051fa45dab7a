using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>Eight lanes in four 128-bit registers.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe struct Lanes128(
    Vector128<double> a,
    Vector128<double> b,
    Vector128<double> c,
    Vector128<double> d
) : ILanes<Lanes128>
{
    private readonly Vector128<double> a = a;
    private readonly Vector128<double> b = b;
    private readonly Vector128<double> c = c;
    private readonly Vector128<double> d = d;

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Broadcast(double value) =>
        new(Vector128.Create(value), Vector128.Create(value), Vector128.Create(value), Vector128.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Load(double* source) =>
        new(Vector128.Load(source), Vector128.Load(source + 2), Vector128.Load(source + 4), Vector128.Load(source + 6));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator +(Lanes128 x, Lanes128 y) => new(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator -(Lanes128 x, Lanes128 y) => new(x.a - y.a, x.b - y.b, x.c - y.c, x.d - y.d);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator *(Lanes128 x, Lanes128 y) => new(x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator /(Lanes128 x, Lanes128 y) => new(x.a / y.a, x.b / y.b, x.c / y.c, x.d / y.d);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Fma(Lanes128 x, Lanes128 y, Lanes128 z) =>
        new(
            Vector128.MultiplyAddEstimate(x.a, y.a, z.a),
            Vector128.MultiplyAddEstimate(x.b, y.b, z.b),
            Vector128.MultiplyAddEstimate(x.c, y.c, z.c),
            Vector128.MultiplyAddEstimate(x.d, y.d, z.d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Min(Lanes128 x, Lanes128 y) =>
        new(
            Vector128.MinNative(x.a, y.a),
            Vector128.MinNative(x.b, y.b),
            Vector128.MinNative(x.c, y.c),
            Vector128.MinNative(x.d, y.d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Max(Lanes128 x, Lanes128 y) =>
        new(
            Vector128.MaxNative(x.a, y.a),
            Vector128.MaxNative(x.b, y.b),
            Vector128.MaxNative(x.c, y.c),
            Vector128.MaxNative(x.d, y.d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Sqrt(Lanes128 x) =>
        new(Vector128.Sqrt(x.a), Vector128.Sqrt(x.b), Vector128.Sqrt(x.c), Vector128.Sqrt(x.d));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 ShiftIntoExponent(Lanes128 x) =>
        new(
            (x.a.AsInt64() << Lanes.MantissaBits).AsDouble(),
            (x.b.AsInt64() << Lanes.MantissaBits).AsDouble(),
            (x.c.AsInt64() << Lanes.MantissaBits).AsDouble(),
            (x.d.AsInt64() << Lanes.MantissaBits).AsDouble()
        );

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 ShiftOutOfExponent(Lanes128 x) =>
        new(Exponent(x.a), Exponent(x.b), Exponent(x.c), Exponent(x.d));

    [MethodImpl(Lanes.Inline)]
    public void Store(double* destination)
    {
        a.Store(destination);
        b.Store(destination + 2);
        c.Store(destination + 4);
        d.Store(destination + 6);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector128<double> Exponent(Vector128<double> x) =>
        (x.AsInt64() >>> Lanes.MantissaBits).AsDouble() | Vector128.Create(Lanes.TwoTo52);
}
