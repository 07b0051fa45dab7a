using Hicr.Engine.Models;
using Hicr.Engine.Planning;

namespace Hicr.Engine.Search;

/// <summary>
/// Lets the cells of a grid learn from each other. Each round offers every new best fit to the neighbouring cells, and
/// varies it in its own, until a round finds nothing better.
/// </summary>
/// <param name="cells">The grid.</param>
/// <param name="isPlain">Keeps to the paper's search, which has random starts only.</param>
internal sealed class Exchange(IReadOnlyList<Cell> cells, bool isPlain)
{
    private const int MaxRounds = 8;
    private readonly Dictionary<Cell, Fit> best = [];
    private readonly HashSet<Cell> improved = [];
    private int rounds;

    /// <summary>A guess at the cost of all rounds.</summary>
    public double ExpectedCost => isPlain ? 0 : 1.4 * cells.SelectMany(cell => Offers(cell, _ => [])).Sum(item => item.Cost);

    public Fit Best(Cell cell) => best[cell];

    /// <summary>Takes the results of finished items, in the items' order.</summary>
    public void Take(IEnumerable<WorkItem> items, IReadOnlyDictionary<string, ItemResult> results)
    {
        improved.Clear();
        foreach (var group in items.GroupBy(item => item.Cell))
        {
            // The same optimum found again changes nothing, so more restarts seldom change what is derived from it.
            var lowest = group.Min(item => results[item.Key].Fit!.Psi);
            if (best.TryGetValue(group.Key, out var known) && lowest > known.Psi - SweepPlan.SamePsi / 4)
                continue;
            best[group.Key] = group.Select(item => results[item.Key].Fit!).First(fit => !(fit.Psi > lowest + SweepPlan.SamePsi / 10));
            improved.Add(group.Key);
        }
    }

    public IReadOnlyList<DerivedItem> NextRound() => isPlain || rounds++ == MaxRounds
        ? []
        : [.. cells.SelectMany(cell => Offers(cell, source => best[source].Point)).Where(item => improved.Contains(item.From))];

    private IEnumerable<DerivedItem> Offers(Cell cell, Func<Cell, double[]> pointOf) =>
        from source in cells
        where source.Model == cell.Model
        from variant in Variants(cell, source)
        select new DerivedItem(cell, source, pointOf(source), variant);

    private static IEnumerable<int> Variants(Cell cell, Cell source)
    {
        if (!ModelCatalog.Find(cell.Model).HasClasses)
            return source == cell ? [] : [0];
        if (cell.Classes == 1)
            return [];
        if (source == cell)
            return Enumerable.Range(1, 2 * cell.Classes);
        if (source.Classes == cell.Classes)
            return [0];
        if (source.Baseline != cell.Baseline || source.Knots != cell.Knots)
            return [];
        return source.Classes == cell.Classes - 1 ? Enumerable.Range(0, 2 * source.Classes)
            : source.Classes == cell.Classes + 1 ? Enumerable.Range(0, source.Classes)
            : [];
    }
}
