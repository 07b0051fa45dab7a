using System.Runtime.CompilerServices;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>
/// Zeroed doubles that start on a cache line and never move. Keep the buffer reachable while its pointer is in use.
/// </summary>
internal sealed unsafe class AlignedBuffer(int length)
{
    private const nuint CacheLineBytes = 64;
    private const int CacheLineDoubles = (int)CacheLineBytes / sizeof(double);

    private readonly double[] array = GC.AllocateArray<double>(length + CacheLineDoubles, pinned: true);

    /// <summary>The array's address, rounded up to a whole cache line.</summary>
    public double* Start
    {
        [MethodImpl(Lanes.Inline)]
        get
        {
            var address = (nuint)Unsafe.AsPointer(ref array[0]);
            return (double*)((address + (CacheLineBytes - 1)) & ~(CacheLineBytes - 1));
        }
    }

    public Span<double> Span => new(Start, length);
}
