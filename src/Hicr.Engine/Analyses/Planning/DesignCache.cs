using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>A cohort's bases and designs, each built once. On a large cohort the designs used longest ago make room.</summary>
internal sealed class DesignCache(Cohort cohort)
{
    private const long MaxBytes = 256L << 20;
    private readonly Lazy<RowBlocks> rows = new(() => new RowBlocks(cohort));
    private readonly Dictionary<(Baseline, int), Lazy<Basis>> bases = [];
    private readonly List<(Basis Basis, Lazy<Design> Design)> designs = [];
    private readonly Lock gate = new();

    public Basis BasisOf(Cell cell)
    {
        Lazy<Basis>? basis;
        lock (gate)
        {
            if (!bases.TryGetValue((cell.Baseline, cell.Knots), out basis))
                bases[(cell.Baseline, cell.Knots)] = basis = new(() =>
                    Basis.FromCohort(cohort, cell.Baseline, cell.Knots)
                );
        }

        return basis.Value;
    }

    public Design DesignOf(Basis basis)
    {
        Lazy<Design> design;
        lock (gate)
        {
            design = designs.Find(known => known.Basis == basis).Design ?? new(() => new Design(rows.Value, basis));
            designs.RemoveAll(known => known.Basis == basis);
            designs.Add((basis, design));
            while (
                designs.Count > 2
                && designs.Sum(known => known.Design.IsValueCreated ? known.Design.Value.Bytes : 0) > MaxBytes
            )
                designs.RemoveAt(0);
        }

        return design.Value;
    }
}
