namespace Hicr.Engine.Numerics.Simd;

/// <summary>Blocks of columns, in segments because a biobank outgrows a single array.</summary>
internal sealed unsafe class BlockStore
{
    private const int SegmentBlocks = 512;
    private readonly AlignedBuffer[] segments;
    private readonly int blockLength;

    public BlockStore(int blocks, int columns)
    {
        blockLength = columns * Block.Rows;
        segments = new AlignedBuffer[(blocks + SegmentBlocks - 1) / SegmentBlocks];
        for (var s = 0; s < segments.Length; s++)
            segments[s] = new AlignedBuffer(Math.Min(SegmentBlocks, blocks - s * SegmentBlocks) * blockLength);
        Bytes = (long)blocks * blockLength * sizeof(double);
    }

    public long Bytes { get; }

    public double* this[int block] => segments[block / SegmentBlocks].Start + (block % SegmentBlocks * blockLength);
}
