using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>A function of one or two numbers, with its slopes.</summary>
internal interface IOperation
{
    static virtual bool IsBinary => false;

    T Value<T>(T x, T y)
        where T : struct, ILanes<T>;

    T FirstSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T>;

    T SecondSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => default;
}

/// <summary>first·x + second·y + constant.</summary>
internal readonly struct Linear(double first, double second, double constant) : IOperation
{
    public static bool IsBinary => true;

    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> =>
        T.Fma(T.Broadcast(first), x, T.Fma(T.Broadcast(second), y, T.Broadcast(constant)));

    [MethodImpl(Lanes.Inline)]
    public T FirstSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => T.Broadcast(first);

    [MethodImpl(Lanes.Inline)]
    public T SecondSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => T.Broadcast(second);
}

internal readonly struct Product : IOperation
{
    public static bool IsBinary => true;

    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => x * y;

    [MethodImpl(Lanes.Inline)]
    public T FirstSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => y;

    [MethodImpl(Lanes.Inline)]
    public T SecondSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => x;
}

internal readonly struct Quotient : IOperation
{
    public static bool IsBinary => true;

    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => x / y;

    [MethodImpl(Lanes.Inline)]
    public T FirstSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => T.Broadcast(1) / y;

    [MethodImpl(Lanes.Inline)]
    public T SecondSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => default(T) - value / y;
}

internal readonly struct Root : IOperation
{
    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => T.Sqrt(x);

    [MethodImpl(Lanes.Inline)]
    public T FirstSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => T.Broadcast(0.5) / value;
}

internal readonly struct Exponential : IOperation
{
    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => Lanes.Exp(x);

    [MethodImpl(Lanes.Inline)]
    public T FirstSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => value;
}

internal readonly struct Logarithm : IOperation
{
    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => Lanes.Log(x);

    [MethodImpl(Lanes.Inline)]
    public T FirstSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> => T.Broadcast(1) / x;
}

/// <summary>x held between two limits, with slope 1 between them and 0 beyond.</summary>
internal readonly struct Limit(double least, double most) : IOperation
{
    [MethodImpl(Lanes.Inline)]
    public T Value<T>(T x, T y)
        where T : struct, ILanes<T> => T.Max(T.Min(x, T.Broadcast(most)), T.Broadcast(least));

    [MethodImpl(Lanes.Inline)]
    public T FirstSlope<T>(T x, T y, T value)
        where T : struct, ILanes<T> =>
        T.Max(default, T.Broadcast(1) - T.Broadcast(1e300) * T.Min(T.Max(value - x, x - value), T.Broadcast(1)));
}
