using System.Collections.Concurrent;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>
/// A cohort with what its work items share: bases, terms and designs. Any number of threads may use it.
/// Knots and terms come from the first imputation, and serve all.
/// </summary>
/// <param name="cohort">The cohort.</param>
/// <param name="threads">How many may work on it. If there are fewer items than this, they share the rest.</param>
internal sealed class Workspace(Cohort cohort, int threads = 1)
{
    private readonly DesignCache[] byImputation =
    [
        .. cohort.Imputations.Select(rows => new DesignCache(rows, sharedBy: cohort.Imputations.Count)),
    ];
    private readonly Lazy<DesignCache> searchSample = new(() => new DesignCache(SearchSample.Draw(cohort)));
    private readonly ConcurrentDictionary<(Baseline, int Knots, double? Heap), Lazy<Basis>> bases = [];

    // By the time up to which events are left out of the periods.
    private readonly ConcurrentDictionary<double, TermLibrary> libraries = [];

    private int runningItems;

    // Items already fill the cores, and Math.NET's own threads could change the order of its sums.
    static Workspace() => MathNet.Numerics.Control.UseSingleThread();

    public Cohort Cohort => cohort;

    public TermLibrary TermsWith(double? heap) => libraries.GetOrAdd(heap ?? 0, _ => new TermLibrary(cohort, heap));

    public Model ModelOf(Cell cell)
    {
        var shape = ModelShape.For(cell.Classes, cohort.Risks.Count, cohort.Covariates, BasisOf(cell)) with
        {
            ShapeTerms = TermsWith(cell.Heap).BasisOf(cell.Terms),
        };
        return ModelCatalog.Find(cell.Model).Create(shape);
    }

    /// <summary>
    /// Ψ of a cell, for one thread. On the search sample it keeps the whole cohort's knots and terms.
    /// </summary>
    public PsiObjective ObjectiveOf(
        Cell cell,
        Prior prior,
        bool onSample = false,
        int imputation = 0,
        CancellationToken cancellation = default
    )
    {
        var model = ModelOf(cell);
        var rows = onSample ? searchSample.Value : byImputation[imputation];
        return new PsiObjective(model, rows.DesignOf(model.Shape.Basis), prior, ThreadsForEachItem, cancellation);
    }

    public ItemResult Run(WorkItem item, ItemSettings settings, CancellationToken cancellation)
    {
        Interlocked.Increment(ref runningItems);
        try
        {
            return item.Run(this, settings, cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref runningItems);
        }
    }

    private int ThreadsForEachItem() => Math.Max(1, threads / Math.Max(1, Volatile.Read(ref runningItems)));

    private Basis BasisOf(Cell cell)
    {
        var unbuilt = new Lazy<Basis>(() => Basis.FromCohort(cohort, cell.Baseline, cell.Knots, cell.Heap));
        return bases.GetOrAdd((cell.Baseline, cell.Knots, cell.Heap), unbuilt).Value;
    }
}
