using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>A function f(x, y) with its partial derivatives. Unless it is binary, it ignores y.</summary>
internal interface IOperation
{
    static virtual bool IsBinary => false;

    T Value<T>(T x, T y)
        where T : struct, ILanes<T>;

    /// <summary>∂f/∂x, given also the result f(x, y).</summary>
    T DerivativeInX<T>(T x, T y, T result)
        where T : struct, ILanes<T>;

    /// <summary>∂f/∂y, given also the result f(x, y).</summary>
    T DerivativeInY<T>(T x, T y, T result)
        where T : struct, ILanes<T> => default;
}

/// <summary>a·x + b·y + c.</summary>
internal readonly struct Linear(double a, double b, double c) : IOperation
{
    public static bool IsBinary => true;

    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => T.Fma(T.Broadcast(a), x, T.Fma(T.Broadcast(b), y, T.Broadcast(c)));

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInX<T>(T x, T y, T result)
        where T : struct, ILanes<T> => T.Broadcast(a);

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInY<T>(T x, T y, T result)
        where T : struct, ILanes<T> => T.Broadcast(b);
}

/// <summary>x·y.</summary>
internal readonly struct Product : IOperation
{
    public static bool IsBinary => true;

    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => x * y;

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInX<T>(T x, T y, T result)
        where T : struct, ILanes<T> => y;

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInY<T>(T x, T y, T result)
        where T : struct, ILanes<T> => x;
}

/// <summary>x/y.</summary>
internal readonly struct Quotient : IOperation
{
    public static bool IsBinary => true;

    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => x / y;

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInX<T>(T x, T y, T result)
        where T : struct, ILanes<T> => T.Broadcast(1) / y;

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInY<T>(T x, T y, T result)
        where T : struct, ILanes<T> => default(T) - result / y;
}

/// <summary>√x.</summary>
internal readonly struct SquareRoot : IOperation
{
    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => T.Sqrt(x);

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInX<T>(T x, T y, T result)
        where T : struct, ILanes<T> => T.Broadcast(0.5) / result;
}

/// <summary>exp x.</summary>
internal readonly struct Exponential : IOperation
{
    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => Lanes.Exp(x);

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInX<T>(T x, T y, T result)
        where T : struct, ILanes<T> => result;
}

/// <summary>log x.</summary>
internal readonly struct Logarithm : IOperation
{
    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => Lanes.Log(x);

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInX<T>(T x, T y, T result)
        where T : struct, ILanes<T> => T.Broadcast(1) / x;
}

/// <summary>x held between two limits, with derivative 1 between them and 0 beyond.</summary>
internal readonly struct Clamp(double min, double max) : IOperation
{
    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => T.Max(T.Min(x, T.Broadcast(max)), T.Broadcast(min));

    [MethodImpl(Lanes.Inline)]
    public T DerivativeInX<T>(T x, T y, T result)
        where T : struct, ILanes<T>
    {
        // Lanes have no comparisons. So any distance by which x was moved is magnified, until 1 less it is negative.
        var moved = T.Max(result - x, x - result);
        var magnified = T.Broadcast(1e300) * T.Min(moved, T.Broadcast(1));
        return T.Max(default, T.Broadcast(1) - magnified);
    }
}
