using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>Eight lanes in one 512-bit register.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe struct Lanes512(Vector512<double> a) : ILanes<Lanes512>
{
    private readonly Vector512<double> a = a;

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator +(Lanes512 x, Lanes512 y) => new(x.a + y.a);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator -(Lanes512 x, Lanes512 y) => new(x.a - y.a);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator *(Lanes512 x, Lanes512 y) => new(x.a * y.a);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator /(Lanes512 x, Lanes512 y) => new(x.a / y.a);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Fma(Lanes512 x, Lanes512 y, Lanes512 z) => new(Vector512.MultiplyAddEstimate(x.a, y.a, z.a));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Min(Lanes512 x, Lanes512 y) => new(Vector512.MinNative(x.a, y.a));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Max(Lanes512 x, Lanes512 y) => new(Vector512.MaxNative(x.a, y.a));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Sqrt(Lanes512 x) => new(Vector512.Sqrt(x.a));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 ShiftIntoExponent(Lanes512 x) => new((x.a.AsInt64() << Lanes.MantissaBits).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 ShiftOutOfExponent(Lanes512 x) => new(Exponent(x.a));

    [MethodImpl(Lanes.Inline)]
    public void Store(double* destination) => a.Store(destination);

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Exponent(Vector512<double> x) =>
        (x.AsInt64() >>> Lanes.MantissaBits).AsDouble() | Vector512.Create(Lanes.TwoTo52);
}
