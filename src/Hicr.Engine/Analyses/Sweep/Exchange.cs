using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// Lets the cells of a grid learn from each other. Each round offers every new best fit to the neighbouring cells, and
/// varies it in its own, until a round finds nothing better.
/// </summary>
/// <param name="cells">The grid.</param>
/// <param name="maxRounds">When to stop in any case.</param>
/// <param name="isFrugal">Makes only the moves that can find what a search on a sample has missed.</param>
/// <param name="keepsRivals">Also builds on optima that are not the best.</param>
internal sealed class Exchange(
    IReadOnlyList<Cell> cells,
    int maxRounds,
    bool isFrugal = false,
    bool keepsRivals = false
)
{
    private readonly Rivals rivals = new(keepsRivals ? cells : []);
    private readonly Dictionary<Cell, Fit> best = [];
    private readonly HashSet<Cell> improved = [];
    private int rounds;

    /// <summary>A guess at the cost of all rounds.</summary>
    public double ExpectedCost =>
        maxRounds == 0
            ? 0
            : cells.Sum(cell => cell.Cost * (isFrugal ? 2 : (rivals.AreKeptIn(cell) ? 14 : 7) * cell.Classes));

    public Fit Best(Cell cell) => best[cell];

    /// <summary>Takes the results of finished items, in the items' order.</summary>
    public void Take(IEnumerable<WorkItem> items, IReadOnlyDictionary<string, ItemResult> results)
    {
        improved.Clear();
        foreach (var group in items.GroupBy(item => item.Cell, item => results[item.Key].Fit!))
        {
            // The same optimum found again changes nothing, so more restarts seldom change what is derived from it.
            var lowest = group.Min(fit => fit.Psi);
            if (!(best.TryGetValue(group.Key, out var known) && lowest > known.Psi - SweepPlan.SamePsi / 4))
            {
                best[group.Key] = group.First(fit => !(fit.Psi > lowest + SweepPlan.SamePsi / 10));
                improved.Add(group.Key);
            }

            rivals.Take(group.Key, group, best[group.Key]);
        }
    }

    public IReadOnlyList<DerivedItem> NextRound() =>
        rounds++ >= maxRounds
            ? []
            :
            [
                .. from cell in cells
                from source in cells
                where source.Model == cell.Model && improved.Contains(source)
                from move in Moves(cell, source)
                select new DerivedItem(cell, source, best[source].Point, move.Variant, Bar(cell, move)),
                .. from start in rivals.NextStarts()
                select new DerivedItem(
                    start.Cell,
                    start.Source,
                    start.Fit.Point,
                    start.Move.Variant,
                    Bar(start.Cell, start.Move)
                ),
            ];

    private IEnumerable<Move> Moves(Cell cell, Cell source)
    {
        var (hasClasses, classes) = (ModelCatalog.Find(cell.Model).HasClasses, source.Classes);
        if (hasClasses && cell.Classes == 1)
            return [];
        if (source == cell)
            return hasClasses && !isFrugal
                ? [.. Move.Repeat(MoveKind.Shake, 2 * classes), .. Additions(classes, outliers: 0)]
                : [];
        if (classes == cell.Classes)
            return Move.Repeat(MoveKind.Keep, !isFrugal || IsLeader(source) ? 1 : 0);
        if (source.Baseline != cell.Baseline || source.Knots != cell.Knots)
            return [];
        if (classes == cell.Classes - 1)
            return isFrugal ? Additions(1, outliers: 0) : Additions(classes, outliers: 6);
        return Move.Repeat(MoveKind.Drop, classes == cell.Classes + 1 && !isFrugal ? classes : 0);
    }

    private static IEnumerable<Move> Additions(int each, int outliers) =>
        [
            .. Move.Repeat(MoveKind.Split, each),
            .. Move.Repeat(MoveKind.Plant, each),
            .. Move.Repeat(MoveKind.Outliers, outliers),
        ];

    // Just below the best, so that a start which is only finding it again ends early too, unless rivals are wanted.
    // A split begins on a plateau, and gets its time.
    private double Bar(Cell cell, Move move) =>
        move.Kind == MoveKind.Split
            ? double.PositiveInfinity
            : Math.Round(best[cell].Psi + (rivals.AreKeptIn(cell) ? Rivals.Margin : -0.1), 2);

    private bool IsLeader(Cell cell) =>
        cells.Where(other => other.Model == cell.Model && other.Classes == cell.Classes).MinBy(other => best[other].Psi)
        == cell;
}
