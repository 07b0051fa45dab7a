using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>The designs of some rows, each built once. On a large cohort, those used longest ago make room.
/// </summary>
/// <remarks>Entries are lazy, so that they are built outside the lock and only their own users wait.</remarks>
/// <param name="cohort">The rows.</param>
/// <param name="sharedBy">How many such caches there are, one for each imputation, which divide the room.</param>
internal sealed class DesignCache(Cohort cohort, int sharedBy = 1)
{
    private const long MaxBytes = 256L << 20;

    // Threads that pass from one basis to the next need both for a while.
    private const int FewestDesigns = 2;

    private readonly Lazy<RowBlocks> rows = new(() => new RowBlocks(cohort));

    // The one used longest ago comes first.
    private readonly List<Entry> designs = [];
    private readonly Lock gate = new();

    public Design DesignOf(Basis basis)
    {
        Entry? entry;
        lock (gate)
        {
            entry = designs.Find(known => known.Basis == basis);
            entry ??= new Entry(basis, new Lazy<Design>(() => new Design(rows.Value, basis)));
            designs.Remove(entry);
            designs.Add(entry);
            while (designs.Count > FewestDesigns && designs.Sum(known => known.Bytes) > MaxBytes / sharedBy)
                designs.RemoveAt(0);
        }
        return entry.Design.Value;
    }

    private sealed record Entry(Basis Basis, Lazy<Design> Design)
    {
        public long Bytes => Design.IsValueCreated ? Design.Value.Bytes : 0;
    }
}
