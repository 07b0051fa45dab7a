using System.Collections.Concurrent;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// A cohort with one basis worked out for every row: its functions φ_k and their integrals Φ_k, a column for each
/// knot k of the row's stratum. Read-only, so threads share it.
/// </summary>
internal sealed unsafe class Design
{
    // The censored come first, and need no φ.
    private readonly int firstEventBlock;
    private readonly BlockStore values;

    // People with paths have these in their pieces instead. Those are kept by the number of periods, which is either
    // one or that of the cohort's fades.
    private readonly BlockStore? integrals;
    private readonly BlockStore? entryIntegrals;
    private readonly ConcurrentDictionary<int, Lazy<PieceBlocks>> piecesByPeriods = [];

    private readonly Lazy<SingleDesign> inSingles;

    public Design(RowBlocks rows, Basis basis)
    {
        inSingles = new Lazy<SingleDesign>(() => new SingleDesign(this));
        Rows = rows;
        Basis = basis;
        var cohort = rows.Cohort;
        firstEventBlock = rows.Risk.AsSpan().Count(RowBlocks.Censored);
        values = new BlockStore(rows.Count - firstEventBlock, basis.Count);
        HasEntry = HasPaths ? cohort.Entry.AsSpan().ContainsAnyExcept(basis.Origin) : cohort.Entry is not null;
        if (!HasPaths)
        {
            integrals = new BlockStore(rows.Count, basis.Count);
            entryIntegrals = HasEntry ? new BlockStore(rows.Count, basis.Count) : null;
        }

        var rates = new CrudeRates(basis, cohort.Risks.Count);
        for (var block = 0; block < rows.Count; block++)
            Tabulate(block, rates);
        if (HasPaths)
            AddTimeOfIntervals(rates);
        (ConstantRates, LocalRates) = rates.Compute();
    }

    public RowBlocks Rows { get; }

    public Basis Basis { get; }

    /// <summary>
    /// The rates ξ of constant hazards, as [stratum and risk][knot]: the events over the time at risk.
    /// </summary>
    public double[][] ConstantRates { get; }

    /// <summary>The same around each knot: the natural size of the rates.</summary>
    public double[][] LocalRates { get; }

    /// <summary>Whether survival to entry has to be allowed for.</summary>
    public bool HasEntry { get; }

    /// <summary>Whether anybody has several intervals.</summary>
    public bool HasPaths => Rows.Cohort.Paths is not null;

    /// <summary>The same in single precision, for people without paths.</summary>
    public SingleDesign InSingles => inSingles.Value;

    public long Bytes =>
        values.Bytes
        + (inSingles.IsValueCreated ? InSingles.Bytes : 0)
        + (integrals?.Bytes ?? 0)
        + (entryIntegrals?.Bytes ?? 0)
        + piecesByPeriods.Values.Sum(pieces => pieces.IsValueCreated ? pieces.Value.Bytes : 0);

    /// <summary>The basis of the stratum in which a block's people leave the study.</summary>
    public Basis BasisOf(int block) => Basis.InStratum(Rows.Stratum[block]);

    /// <summary>φ at the event times of a block of events.</summary>
    public double* Values(int block) => values[block - firstEventBlock];

    /// <summary>Φ at the entry or at the exit times, of people without paths.</summary>
    public double* Integrals(int block, bool atEntry) => atEntry ? entryIntegrals![block] : integrals![block];

    /// <summary>People's paths, cut where the periods end.</summary>
    public PieceBlocks Pieces(Periods periods) =>
        piecesByPeriods.GetOrAdd(periods.Count, _ => new(() => new PieceBlocks(Rows, Basis, periods))).Value;

    private void Tabulate(int block, CrudeRates rates)
    {
        var cohort = Rows.Cohort;
        var stratum = Rows.Stratum[block];
        var basis = BasisOf(block);
        Span<double> ownValues = stackalloc double[basis.Count];
        Span<double> ownIntegrals = stackalloc double[basis.Count];
        var people = Rows.CohortRows(block);
        for (var i = 0; i < people.Length; i++)
        {
            var weight = Rows.Weights(block)[i];
            if (block >= firstEventBlock)
            {
                basis.OfEvent(cohort.Time[people[i]], ownValues, ownIntegrals);
                Block.SetRow(Values(block), i, ownValues);
                rates.AddEvent(stratum, Rows.Risk[block], ownValues, weight);
            }
            else
            {
                basis.Integrals(cohort.Time[people[i]], ownIntegrals);
            }

            if (integrals is null)
                continue;
            Block.SetRow(integrals[block], i, ownIntegrals);
            rates.AddTime(stratum, ownIntegrals, weight);

            if (entryIntegrals is null)
                continue;
            basis.Integrals(cohort.Entry![people[i]], ownIntegrals);
            Block.SetRow(entryIntegrals[block], i, ownIntegrals);
            rates.AddTime(stratum, ownIntegrals, -weight);
        }
    }

    private void AddTimeOfIntervals(CrudeRates rates)
    {
        var intervals = Rows.Cohort.Intervals;
        var ownIntegrals = new double[Basis.Count];
        for (var i = 0; i < intervals.Rows; i++)
        {
            var stratum = intervals.StratumOf(i);
            Basis.InStratum(stratum).Integrals(intervals.Time[i], ownIntegrals);
            rates.AddTime(stratum, ownIntegrals, intervals.WeightOf(i));
            Basis.InStratum(stratum).Integrals(intervals.Entry![i], ownIntegrals);
            rates.AddTime(stratum, ownIntegrals, -intervals.WeightOf(i));
        }
    }
}
