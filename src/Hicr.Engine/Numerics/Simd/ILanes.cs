namespace Hicr.Engine.Numerics.Simd;

/// <summary>
/// Eight doubles, whatever the width of the registers, so that sums run in the same order at every width. The default
/// value is 0 in every lane.
/// </summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>The same value in every lane.</summary>
    static abstract T Broadcast(double value);

    static abstract T Load(double* source);

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    /// <summary>x·y + z: a fused multiply-add, where the processor has one.</summary>
    static abstract T Fma(T x, T y, T z);

    static abstract T Min(T x, T y);

    static abstract T Max(T x, T y);

    static abstract T Sqrt(T x);

    /// <summary>2ⁿ, for each lane whose lowest bits hold the biased exponent of 2ⁿ.</summary>
    static abstract T ShiftIntoExponent(T x);

    /// <summary>2⁵² plus each lane's biased exponent.</summary>
    static abstract T ShiftOutOfExponent(T x);

    void Store(double* destination);
}
