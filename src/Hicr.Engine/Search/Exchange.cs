using Hicr.Engine.Models;
using Hicr.Engine.Planning;

namespace Hicr.Engine.Search;

/// <summary>
/// Lets the cells of a grid learn from each other. Each round offers every new best fit to the neighbouring cells, and
/// varies it in its own, until a round finds nothing better.
/// </summary>
/// <param name="cells">The grid.</param>
/// <param name="maxRounds">When to stop in any case.</param>
/// <param name="isFrugal">Makes only the moves that can find what a search on a sample has missed.</param>
internal sealed class Exchange(IReadOnlyList<Cell> cells, int maxRounds, bool isFrugal = false)
{
    private readonly Dictionary<Cell, Fit> best = [];
    private readonly HashSet<Cell> improved = [];
    private int rounds;

    /// <summary>A guess at the cost of all rounds.</summary>
    public double ExpectedCost => maxRounds == 0 ? 0 : cells.Sum(cell => cell.Cost * (isFrugal ? 2 : 4 * cell.Classes));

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

    public IReadOnlyList<DerivedItem> NextRound() => rounds++ >= maxRounds
        ? []
        :
        [
            .. from cell in cells
               from source in cells
               where source.Model == cell.Model && improved.Contains(source)
               from variant in Variants(cell, source)
               select new DerivedItem(cell, source, best[source].Point, variant),
        ];

    private IEnumerable<int> Variants(Cell cell, Cell source)
    {
        var hasClasses = ModelCatalog.Find(cell.Model).HasClasses;
        if (hasClasses && cell.Classes == 1)
            return [];
        if (source == cell)
            return hasClasses && !isFrugal ? Enumerable.Range(1, 2 * cell.Classes) : [];
        if (source.Classes == cell.Classes)
            return !isFrugal || IsLeader(source) ? [0] : [];
        if (source.Baseline != cell.Baseline || source.Knots != cell.Knots)
            return [];
        return source.Classes == cell.Classes - 1 ? Enumerable.Range(0, isFrugal ? 2 : 2 * source.Classes)
            : source.Classes == cell.Classes + 1 && !isFrugal ? Enumerable.Range(0, source.Classes)
            : [];
    }

    private bool IsLeader(Cell cell) => cells.Where(other => other.Model == cell.Model && other.Classes == cell.Classes).MinBy(other => best[other].Psi) == cell;
}
