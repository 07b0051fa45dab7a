using System.Diagnostics;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// A cohort's covariates in blocks whose rows share one outcome and one stratum at exit: first the censored, then each
/// risk in turn, and within those stratum by stratum. Padding fills the last block of each kind.
/// </summary>
internal sealed unsafe class RowBlocks
{
    /// <summary>The <see cref="Risk"/> of a block of censored people.</summary>
    public const int Censored = -1;

    private const int Padding = -1;

    // The cohort's row in each slot. Slots are counted through all blocks.
    private readonly int[] rowInSlot;
    private readonly BlockStore? weights;

    public RowBlocks(Cohort cohort)
    {
        Debug.Assert(cohort.Outcome.Length == cohort.Rows);
        Cohort = cohort;
        Shaped = new ShapeBlockCache(this);
        var rowsByKind = new int[(cohort.Risks.Count + 1) * cohort.StratumCount];
        for (var row = 0; row < cohort.Rows; row++)
            rowsByKind[KindOf(row)]++;

        List<int> blockKinds = [];
        var nextSlot = new int[rowsByKind.Length];
        for (var kind = 0; kind < nextSlot.Length; kind++)
        {
            nextSlot[kind] = blockKinds.Count * Block.Rows;
            blockKinds.AddRange(Enumerable.Repeat(kind, (rowsByKind[kind] + Block.Rows - 1) / Block.Rows));
        }

        // Outcome 0 is censoring, and outcome r + 1 is an event of risk r.
        Risk = [.. blockKinds.Select(kind => kind / cohort.StratumCount - 1)];
        Stratum = [.. blockKinds.Select(kind => kind % cohort.StratumCount)];
        rowInSlot = new int[Count * Block.Rows];
        Array.Fill(rowInSlot, Padding);
        Z = new BlockStore(Count, cohort.Z.Length + 1);
        weights = cohort.Weights is null ? null : new BlockStore(Count, 1);
        foreach (var row in LikeWithLike(cohort))
            Place(row, nextSlot[KindOf(row)]++);
    }

    public Cohort Cohort { get; }

    /// <summary>Each block's risk counted from 0, or <see cref="Censored"/>.</summary>
    public int[] Risk { get; }

    /// <summary>The stratum in which each block's people leave the study.</summary>
    public int[] Stratum { get; }

    /// <summary>
    /// The columns of z at entry. Column 0 is 1 for a person and 0 for padding, so it serves as both intercept and
    /// mask.
    /// </summary>
    public BlockStore Z { get; }

    /// <summary>The rows as shape terms see them.</summary>
    public ShapeBlockCache Shaped { get; }

    /// <summary>The number of blocks.</summary>
    public int Count => Risk.Length;

    public bool HasWeights => weights is not null;

    /// <summary>What each row of a block counts for, which for padding is 0.</summary>
    public double* Weights(int block) => weights is null ? Z[block] : weights[block];

    /// <summary>The cohort's rows in a block, without the padding.</summary>
    public ReadOnlySpan<int> CohortRows(int block) => rowInSlot.AsSpan(block * Block.Rows, Block.Rows).TrimEnd(Padding);

    /// <summary>
    /// A block costs as much as if all its people had the longest path in it, so those with like paths go together.
    /// </summary>
    private static IEnumerable<int> LikeWithLike(Cohort cohort)
    {
        var rows = Enumerable.Range(0, cohort.Rows);
        if (cohort.Paths is not { } paths)
            return rows;
        return rows.OrderBy(row => (cohort.StratumOf(row), paths.CountOf(row), cohort.Time[row]));
    }

    private int KindOf(int row)
    {
        var stratum = Cohort.Paths is { } paths ? paths.StratumOf(paths.LastOf(row)) : Cohort.StratumOf(row);
        return Cohort.Outcome[row] * Cohort.StratumCount + stratum;
    }

    private void Place(int row, int slot)
    {
        rowInSlot[slot] = row;
        var (block, i) = Math.DivRem(slot, Block.Rows);
        var z = Z[block] + i;
        z[0] = 1;
        for (var j = 0; j < Cohort.Z.Length; j++)
            z[(j + 1) * Block.Rows] = Cohort.Z[j][row];
        if (weights is not null)
            weights[block][i] = Cohort.WeightOf(row);
    }
}
