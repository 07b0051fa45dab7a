using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// A cohort's covariates in blocks whose rows share one outcome. Column 0 is 1 for a person and 0 for the padding that
/// fills an outcome's last block, so it serves as both intercept and mask.
/// </summary>
internal sealed unsafe class RowBlocks
{
    private readonly int[] rows;

    public RowBlocks(Cohort cohort)
    {
        Cohort = cohort;
        var risks = new List<int>();
        var next = new int[cohort.Risks.Count + 1];
        for (var outcome = 0; outcome < next.Length; outcome++)
        {
            next[outcome] = risks.Count * Block.Rows;
            risks.AddRange(
                Enumerable.Repeat(outcome - 1, (cohort.Outcome.AsSpan().Count(outcome) + Block.Rows - 1) / Block.Rows)
            );
        }

        Risk = [.. risks];
        rows = new int[Count * Block.Rows];
        Array.Fill(rows, -1);
        Z = new BlockStore(Count, cohort.Z.Length + 1);
        for (var row = 0; row < cohort.Rows; row++)
        {
            var slot = next[cohort.Outcome[row]]++;
            rows[slot] = row;
            var z = Z[slot / Block.Rows] + slot % Block.Rows;
            z[0] = 1;
            for (var j = 0; j < cohort.Z.Length; j++)
                z[(j + 1) * Block.Rows] = cohort.Z[j][row];
        }
    }

    public Cohort Cohort { get; }

    /// <summary>Each block's risk counted from 0, or −1 for the censored.</summary>
    public int[] Risk { get; }

    public BlockStore Z { get; }

    public int Count => Risk.Length;

    /// <summary>The cohort's rows in a block, without the padding.</summary>
    public ReadOnlySpan<int> RowsOf(int block) => rows.AsSpan(block * Block.Rows, Block.Rows).TrimEnd(-1);
}
