using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// Decides which cells get the full search. Most cells lose by far, and cells that differ only in their knots have much
/// the same optima. So each begins with one random start, and is promoted only if it could change the answer.
/// </summary>
/// <param name="cells">The grid.</param>
/// <param name="settings">The sweep's. Unless it races, every cell has the full search from the beginning.</param>
/// <param name="rows">The cohort's size.</param>
/// <param name="scoreToBeat">The criterion's best score outside these cells.</param>
internal sealed class Race(IReadOnlyList<Cell> cells, FitSettings settings, int rows, double scoreToBeat)
{
    // Cells within 10 of the winner should be right, and a light search may have left one a few units too high.
    private const double ContendingMargin = 13;

    // How many cells of a line are promoted for leading it, as the lead passes from one to another.
    private const int LeadersPromoted = 2;

    // A model without classes seldom has a second optimum, and its starts are costly. So many that agree are enough.
    private const int AgreeingStarts = 3;

    private readonly HashSet<Cell> full = [.. cells.Where(cell => cell.HidesNothing || !settings.IsRaced)];
    private readonly HashSet<Cell> contenders = [.. cells.Where(_ => !settings.IsRaced)];

    public bool IsFull(Cell cell) => full.Contains(cell);

    /// <summary>Whether the cell has at any time been close to the best score.</summary>
    public bool Contends(Cell cell) => contenders.Contains(cell);

    /// <summary>How many random starts a cell is due in all.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="fitsAgree">Whether every start made in it so far has ended at its best.</param>
    public int StartsFor(Cell cell, bool fitsAgree)
    {
        if (!IsFull(cell))
            return 1;
        var all = settings.StartsInFull(cell);
        return settings.IsRaced && !cell.IsMixture && fitsAgree ? Math.Min(AgreeingStarts, all) : all;
    }

    /// <summary>
    /// Promotes the best cell for each number of classes up to the next after the leader's. A class that few starts
    /// find can gain any amount, so that one gets its chance however far behind it is.
    /// </summary>
    public void PromoteLeaders(IReadOnlyDictionary<Cell, Fit> best)
    {
        foreach (var ofModel in cells.GroupBy(cell => cell.Model))
        {
            var leading = ofModel.MinBy(cell => Score(best[cell]))!.Classes;
            var more = ofModel.Select(cell => cell.Classes).Where(classes => classes > leading);
            var mostClasses = more.DefaultIfEmpty(leading).Min();
            PromoteBestOfEachLine(ofModel.Where(cell => cell.Classes <= mostClasses), cell => Score(best[cell]));
        }
    }

    /// <summary>The same for every number of classes, since a sample does not tell how many the cohort has.</summary>
    public void PromoteLeadersOnSample(IReadOnlyDictionary<Cell, Fit> best) =>
        PromoteBestOfEachLine(cells, cell => Optima.Rank(best[cell]));

    /// <summary>Promotes every cell that is close to the best score.</summary>
    public void PromoteContenders(IReadOnlyDictionary<Cell, Fit> best)
    {
        var lowest = Math.Min(scoreToBeat, cells.Min(cell => Score(best[cell])));
        var close = cells.Where(cell => settings.Criterion.InPsi(Score(best[cell]) - lowest) < ContendingMargin);
        contenders.UnionWith(close);
        full.UnionWith(contenders);
    }

    private double Score(Fit fit) => Ranking.NaNLast(settings.Criterion.Score(fit, rows));

    private void PromoteBestOfEachLine(IEnumerable<Cell> candidates, Func<Cell, double> score)
    {
        foreach (var line in candidates.GroupBy(cell => cell.Line))
        {
            if (line.Count(IsFull) < LeadersPromoted)
                full.Add(line.MinBy(score)!);
        }
    }
}
