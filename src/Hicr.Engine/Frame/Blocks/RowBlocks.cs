using System.Diagnostics;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// A cohort's covariates in blocks whose rows share one outcome: first the censored, then each risk in turn. Padding
/// fills each outcome's last block.
/// </summary>
internal sealed unsafe class RowBlocks
{
    /// <summary>The <see cref="Risk"/> of a block of censored people.</summary>
    public const int Censored = -1;

    private const int Padding = -1;

    // The cohort's row in each slot. Slots are counted through all blocks.
    private readonly int[] rowInSlot;

    public RowBlocks(Cohort cohort)
    {
        Debug.Assert(cohort.Outcome.Length == cohort.Rows);
        Cohort = cohort;

        // Outcome 0 is censoring, and outcome r + 1 is an event of risk r.
        var blockRisks = new List<int>();
        var nextSlot = new int[cohort.Risks.Count + 1];
        for (var outcome = 0; outcome < nextSlot.Length; outcome++)
        {
            nextSlot[outcome] = blockRisks.Count * Block.Rows;
            var people = cohort.Outcome.AsSpan().Count(outcome);
            var blocks = (people + Block.Rows - 1) / Block.Rows;
            blockRisks.AddRange(Enumerable.Repeat(outcome - 1, blocks));
        }
        Risk = [.. blockRisks];

        rowInSlot = new int[Count * Block.Rows];
        Array.Fill(rowInSlot, Padding);
        Z = new BlockStore(Count, cohort.Z.Length + 1);
        for (var row = 0; row < cohort.Rows; row++)
        {
            var outcome = cohort.Outcome[row];
            Place(row, nextSlot[outcome]);
            nextSlot[outcome]++;
        }
    }

    public Cohort Cohort { get; }

    /// <summary>Each block's risk counted from 0, or <see cref="Censored"/>.</summary>
    public int[] Risk { get; }

    /// <summary>
    /// The columns of z. Column 0 is 1 for a person and 0 for padding, so it serves as both intercept and mask.
    /// </summary>
    public BlockStore Z { get; }

    /// <summary>The number of blocks.</summary>
    public int Count => Risk.Length;

    /// <summary>The cohort's rows in a block, without the padding.</summary>
    public ReadOnlySpan<int> CohortRows(int block) => rowInSlot.AsSpan(block * Block.Rows, Block.Rows).TrimEnd(Padding);

    private void Place(int row, int slot)
    {
        rowInSlot[slot] = row;
        var z = Z[slot / Block.Rows] + slot % Block.Rows;
        z[0] = 1;
        for (var j = 0; j < Cohort.Z.Length; j++)
            z[(j + 1) * Block.Rows] = Cohort.Z[j][row];
    }
}
