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

        var timeAtRisk = new double[basis.Count];
        var events = Vectors.Zeros(rows.Cohort.Risks.Count, basis.Count);
        Tabulate(timeAtRisk, events);

        var knots = basis.Smooth.Count;
        var totalTime = Math.Max(timeAtRisk[..knots].Sum(), LeastTimeAtRisk);
        LocalRates = Vectors.Zeros(events.Length, basis.Count);
        ConstantRates = new double[events.Length][];
        for (var r = 0; r < events.Length; r++)
        {
            var crudeRate = Math.Max(events[r][..knots].Sum(), PseudoEvents) / totalTime;

            // The extra half event comes at the crude rate, so a knot with little data stays near that.
            var pseudoTime = PseudoEvents / crudeRate;
            for (var k = 0; k < knots; k++)
                LocalRates[r][k] = (events[r][k] + PseudoEvents) / (timeAtRisk[k] + pseudoTime);

            // A jump's Φ counts people, and no time.
            if (basis is JumpBasis)
                LocalRates[r][knots] = (events[r][knots] + PseudoEvents) / (timeAtRisk[knots] + 1);
            ConstantRates[r] = [.. Vectors.Filled(knots, crudeRate), .. LocalRates[r][knots..]];
        }
    }

    public RowBlocks Rows { get; }

    public Basis Basis { get; }

    /// <summary>The rates ξ of constant hazards, as [risk][knot]: each risk's events over the time at risk.</summary>
    public double[][] ConstantRates { get; }

    /// <summary>The same around each knot: the natural size of the rates.</summary>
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

    /// <summary>Fills in φ and Φ.</summary>
    /// <param name="timeAtRisk">Gets the time at risk around each knot, Σ_people Φ_k(exit) − Φ_k(entry).</param>
    /// <param name="events">Gets the events around each knot, Σ_events φ_k(time), as [risk][knot].</param>
    private void Tabulate(double[] timeAtRisk, double[][] events)
    {
        var cohort = Rows.Cohort;
        var ownValues = new double[Basis.Count];
        var ownIntegrals = new double[Basis.Count];
        for (var block = 0; block < Rows.Count; block++)
        {
            var people = Rows.CohortRows(block);
            for (var i = 0; i < people.Length; i++)
            {
                if (block < firstEventBlock)
                {
                    Basis.Integrals(cohort.Time[people[i]], ownIntegrals);
                }
                else
                {
                    Basis.OfEvent(cohort.Time[people[i]], ownValues, ownIntegrals);
                    StoreAndTally(ownValues, Values(block) + i, events[Rows.Risk[block]], sign: 1);
                }

                StoreAndTally(ownIntegrals, Integrals(block) + i, timeAtRisk, sign: 1);
                if (cohort.Entry is null)
                    continue;
                Basis.Integrals(cohort.Entry[people[i]], ownIntegrals);
                StoreAndTally(ownIntegrals, EntryIntegrals(block) + i, timeAtRisk, sign: -1);
            }
        }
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
