using System.Runtime.CompilerServices;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>Zeroed doubles that start on a cache line and never move. Keep the buffer reachable while its pointer is in use.</summary>
internal sealed unsafe class AlignedBuffer(int length)
{
    private readonly double[] array = GC.AllocateArray<double>(length + Lanes.Count, pinned: true);

    public double* Start => (double*)(((nuint)Unsafe.AsPointer(ref array[0]) + 63) & ~(nuint)63);

    public Span<double> Span => new(Start, length);
}
