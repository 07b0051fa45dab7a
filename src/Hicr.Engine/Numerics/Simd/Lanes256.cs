using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>Eight lanes in two 256-bit registers.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe struct Lanes256(Vector256<double> a, Vector256<double> b) : ILanes<Lanes256>
{
    private readonly Vector256<double> a = a;
    private readonly Vector256<double> b = b;

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Broadcast(double value) => new(Vector256.Create(value), Vector256.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Load(double* source) => new(Vector256.Load(source), Vector256.Load(source + 4));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator +(Lanes256 x, Lanes256 y) => new(x.a + y.a, x.b + y.b);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator -(Lanes256 x, Lanes256 y) => new(x.a - y.a, x.b - y.b);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator *(Lanes256 x, Lanes256 y) => new(x.a * y.a, x.b * y.b);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator /(Lanes256 x, Lanes256 y) => new(x.a / y.a, x.b / y.b);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Fma(Lanes256 x, Lanes256 y, Lanes256 z) =>
        new(Vector256.MultiplyAddEstimate(x.a, y.a, z.a), Vector256.MultiplyAddEstimate(x.b, y.b, z.b));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Min(Lanes256 x, Lanes256 y) =>
        new(Vector256.MinNative(x.a, y.a), Vector256.MinNative(x.b, y.b));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Max(Lanes256 x, Lanes256 y) =>
        new(Vector256.MaxNative(x.a, y.a), Vector256.MaxNative(x.b, y.b));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Sqrt(Lanes256 x) => new(Vector256.Sqrt(x.a), Vector256.Sqrt(x.b));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 ShiftIntoExponent(Lanes256 x) =>
        new((x.a.AsInt64() << Lanes.MantissaBits).AsDouble(), (x.b.AsInt64() << Lanes.MantissaBits).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 ShiftOutOfExponent(Lanes256 x) => new(Exponent(x.a), Exponent(x.b));

    [MethodImpl(Lanes.Inline)]
    public void Store(double* destination)
    {
        a.Store(destination);
        b.Store(destination + 4);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector256<double> Exponent(Vector256<double> x) =>
        (x.AsInt64() >>> Lanes.MantissaBits).AsDouble() | Vector256.Create(Lanes.TwoTo52);
}
