namespace Hicr.Engine.Numerics.Simd;

/// <summary>Eight doubles, whatever the width of the registers, so that sums run in the same order at every width.</summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract T Broadcast(double value);

    static abstract T Load(double* source);

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    /// <summary>x·y + z.</summary>
    static abstract T Fma(T x, T y, T z);

    static abstract T Min(T x, T y);

    static abstract T Max(T x, T y);

    static abstract T Sqrt(T x);

    /// <summary>Moves each lane's lowest bits into its exponent.</summary>
    static abstract T ShiftIntoExponent(T x);

    /// <summary>2⁵² plus each lane's biased exponent.</summary>
    static abstract T ShiftOutOfExponent(T x);

    void Store(double* destination);
}
