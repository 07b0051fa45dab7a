using System.Diagnostics;

namespace Hicr.Engine.Numerics.Simd;

/// <summary>Blocks of columns, kept in segments because a biobank outgrows a single array.</summary>
internal sealed unsafe class BlockStore
{
    private const int BlocksPerSegment = 512;

    private readonly AlignedBuffer[] segments;
    private readonly int blocks;
    private readonly int blockLength;

    public BlockStore(int blocks, int columns)
    {
        Debug.Assert(blocks >= 0 && columns >= 0);
        this.blocks = blocks;
        blockLength = columns * Block.Rows;
        Bytes = (long)blocks * blockLength * sizeof(double);

        segments = new AlignedBuffer[(blocks + BlocksPerSegment - 1) / BlocksPerSegment];
        for (var segment = 0; segment < segments.Length; segment++)
        {
            var blocksLeft = blocks - segment * BlocksPerSegment;
            segments[segment] = new AlignedBuffer(Math.Min(BlocksPerSegment, blocksLeft) * blockLength);
        }
    }

    public long Bytes { get; }

    /// <summary>The start of a block's first column.</summary>
    public double* this[int block]
    {
        get
        {
            Debug.Assert(block >= 0 && block < blocks);
            return segments[block / BlocksPerSegment].Start + (block % BlocksPerSegment * blockLength);
        }
    }
}
