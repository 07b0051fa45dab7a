using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>A cohort with φ and Φ of one basis worked out for every row. Read-only, so threads share it.</summary>
internal sealed unsafe class Design
{
    // The censored come first and need no φ.
    private readonly int firstEventBlock;
    private readonly BlockStore values,
        integrals;
    private readonly BlockStore? entryIntegrals;

    public Design(RowBlocks rows, Basis basis)
    {
        Rows = rows;
        Basis = basis;
        var cohort = rows.Cohort;
        firstEventBlock = rows.Risk.AsSpan().Count(-1);
        values = new BlockStore(rows.Count - firstEventBlock, basis.Count);
        integrals = new BlockStore(rows.Count, basis.Count);
        entryIntegrals = cohort.Entry is null ? null : new BlockStore(rows.Count, basis.Count);

        double[] exposure = new double[basis.Count],
            one = new double[basis.Count];
        double[][] events = [.. cohort.Risks.Select(_ => new double[basis.Count])];
        for (var block = 0; block < rows.Count; block++)
        {
            var members = rows.RowsOf(block);
            for (var i = 0; i < members.Length; i++)
            {
                basis.Integrals(cohort.Time[members[i]], one);
                Scatter(one, Integrals(block) + i, exposure, 1);
                if (cohort.Entry is { } entry)
                {
                    basis.Integrals(entry[members[i]], one);
                    Scatter(one, EntryIntegrals(block) + i, exposure, -1);
                }

                if (block >= firstEventBlock)
                {
                    basis.Values(cohort.Time[members[i]], one);
                    Scatter(one, Values(block) + i, events[rows.Risk[block]], 1);
                }
            }
        }

        var totalTime = Math.Max(exposure.Sum(), 1e-100);
        CrudeRates = [.. events.Select(counts => Math.Max(counts.Sum(), 0.5) / totalTime)];
        // Half an event at the crude rate keeps a knot without events or exposure in proportion.
        LocalRates =
        [
            .. events.Select(
                (counts, r) =>
                    counts.Select((count, k) => (count + 0.5) / (exposure[k] + 0.5 / CrudeRates[r])).ToArray()
            ),
        ];
    }

    public RowBlocks Rows { get; }

    public Basis Basis { get; }

    /// <summary>Each risk's events over the total time at risk.</summary>
    public double[] CrudeRates { get; }

    /// <summary>The same around each knot, as [risk][knot]: the natural size of ξ.</summary>
    public double[][] LocalRates { get; }

    public bool HasEntry => entryIntegrals is not null;

    public long Bytes => values.Bytes + integrals.Bytes + (entryIntegrals?.Bytes ?? 0);

    /// <summary>φ at the event times of a block of events.</summary>
    public double* Values(int block) => values[block - firstEventBlock];

    /// <summary>Φ at the exit times.</summary>
    public double* Integrals(int block) => integrals[block];

    /// <summary>Φ at the entry times.</summary>
    public double* EntryIntegrals(int block) => entryIntegrals![block];

    private static void Scatter(double[] one, double* columns, double[] totals, int sign)
    {
        for (var k = 0; k < one.Length; k++)
        {
            columns[k * Block.Rows] = one[k];
            totals[k] += sign * one[k];
        }
    }
}
