using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>
/// A cohort's bases and designs, each built once. On a large cohort, those used longest ago make room.
/// </summary>
/// <remarks>Entries are lazy, so that they are built outside the lock and only their own users wait.</remarks>
internal sealed class DesignCache(Cohort cohort)
{
    private const long MaxBytes = 256L << 20;

    // Threads that pass from one basis to the next need both for a while.
    private const int FewestDesigns = 2;

    private readonly Lazy<RowBlocks> rows = new(() => new RowBlocks(cohort));
    private readonly Dictionary<(Baseline, int Knots, double? Heap), Lazy<Basis>> bases = [];

    // The one used longest ago comes first.
    private readonly List<Entry> designs = [];
    private readonly Lock gate = new();

    public Basis BasisOf(Cell cell)
    {
        Lazy<Basis>? basis;
        lock (gate)
        {
            if (!bases.TryGetValue((cell.Baseline, cell.Knots, cell.Heap), out basis))
            {
                basis = new Lazy<Basis>(() => Basis.FromCohort(cohort, cell.Baseline, cell.Knots, cell.Heap));
                bases[(cell.Baseline, cell.Knots, cell.Heap)] = basis;
            }
        }
        return basis.Value;
    }

    public Design DesignOf(Basis basis)
    {
        Entry? entry;
        lock (gate)
        {
            entry = designs.Find(known => known.Basis == basis);
            entry ??= new Entry(basis, new Lazy<Design>(() => new Design(rows.Value, basis)));
            designs.Remove(entry);
            designs.Add(entry);
            while (designs.Count > FewestDesigns && designs.Sum(known => known.Bytes) > MaxBytes)
                designs.RemoveAt(0);
        }
        return entry.Design.Value;
    }

    private sealed record Entry(Basis Basis, Lazy<Design> Design)
    {
        public long Bytes => Design.IsValueCreated ? Design.Value.Bytes : 0;
    }
}
