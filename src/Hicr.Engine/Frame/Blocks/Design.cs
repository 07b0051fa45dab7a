using System.Diagnostics;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// A cohort with one basis worked out for every row: its functions φ_k and their integrals Φ_k, a column for each
/// knot k. Read-only, so threads share it.
/// </summary>
internal sealed unsafe class Design
{
    // Half an event, and a trace of time, keep a rate positive and finite where there is none of either.
    private const double PseudoEvents = 0.5;
    private const double LeastTimeAtRisk = 1e-100;

    // The censored come first, and need no φ.
    private readonly int firstEventBlock;
    private readonly BlockStore values;
    private readonly BlockStore integrals;
    private readonly BlockStore? entryIntegrals;

    public Design(RowBlocks rows, Basis basis)
    {
        Rows = rows;
        Basis = basis;
        firstEventBlock = rows.Risk.AsSpan().Count(RowBlocks.Censored);
        values = new BlockStore(rows.Count - firstEventBlock, basis.Count);
        integrals = new BlockStore(rows.Count, basis.Count);
        entryIntegrals = rows.Cohort.Entry is null ? null : new BlockStore(rows.Count, basis.Count);

        var timeAtRisk = TabulateIntegrals();
        var events = TabulateValues();

        var totalTime = Math.Max(timeAtRisk.Sum(), LeastTimeAtRisk);
        CrudeRates = new double[events.Length];
        LocalRates = Vectors.Zeros(events.Length, basis.Count);
        for (var r = 0; r < events.Length; r++)
        {
            CrudeRates[r] = Math.Max(events[r].Sum(), PseudoEvents) / totalTime;

            // The extra half event comes at the crude rate, so a knot with little data stays near that.
            var pseudoTime = PseudoEvents / CrudeRates[r];
            for (var k = 0; k < basis.Count; k++)
                LocalRates[r][k] = (events[r][k] + PseudoEvents) / (timeAtRisk[k] + pseudoTime);
        }
    }

    public RowBlocks Rows { get; }

    public Basis Basis { get; }

    /// <summary>Each risk's events over the total time at risk.</summary>
    public double[] CrudeRates { get; }

    /// <summary>The same around each knot, as [risk][knot]: the natural size of the rates ξ.</summary>
    public double[][] LocalRates { get; }

    /// <summary>Whether the cohort has delayed entry.</summary>
    public bool HasEntry => entryIntegrals is not null;

    public long Bytes => values.Bytes + integrals.Bytes + (entryIntegrals?.Bytes ?? 0);

    /// <summary>φ at the event times of a block of events.</summary>
    public double* Values(int block) => values[block - firstEventBlock];

    /// <summary>Φ at the exit times.</summary>
    public double* Integrals(int block) => integrals[block];

    /// <summary>Φ at the entry times.</summary>
    public double* EntryIntegrals(int block) => entryIntegrals![block];

    /// <summary>Fills in Φ. Returns the time at risk around each knot, Σ_people Φ_k(exit) − Φ_k(entry).</summary>
    private double[] TabulateIntegrals()
    {
        var cohort = Rows.Cohort;
        var timeAtRisk = new double[Basis.Count];
        var byKnot = new double[Basis.Count];
        for (var block = 0; block < Rows.Count; block++)
        {
            var people = Rows.CohortRows(block);
            for (var i = 0; i < people.Length; i++)
            {
                Basis.Integrals(cohort.Time[people[i]], byKnot);
                StoreAndTally(byKnot, Integrals(block) + i, timeAtRisk, sign: 1);
                if (cohort.Entry is null)
                    continue;

                Basis.Integrals(cohort.Entry[people[i]], byKnot);
                StoreAndTally(byKnot, EntryIntegrals(block) + i, timeAtRisk, sign: -1);
            }
        }
        return timeAtRisk;
    }

    /// <summary>Fills in φ. Returns the events around each knot, Σ_events φ_k(time), as [risk][knot].</summary>
    private double[][] TabulateValues()
    {
        var cohort = Rows.Cohort;
        var events = Vectors.Zeros(cohort.Risks.Count, Basis.Count);
        var byKnot = new double[Basis.Count];
        for (var block = firstEventBlock; block < Rows.Count; block++)
        {
            var people = Rows.CohortRows(block);
            for (var i = 0; i < people.Length; i++)
            {
                Basis.Values(cohort.Time[people[i]], byKnot);
                StoreAndTally(byKnot, Values(block) + i, events[Rows.Risk[block]], sign: 1);
            }
        }
        return events;
    }

    /// <summary>Writes a person's numbers across one row of a block, and adds them to the totals.</summary>
    private static void StoreAndTally(double[] byKnot, double* row, double[] totals, int sign)
    {
        Debug.Assert(totals.Length == byKnot.Length);
        for (var k = 0; k < byKnot.Length; k++)
        {
            row[k * Block.Rows] = byKnot[k];
            totals[k] += sign * byKnot[k];
        }
    }
}
