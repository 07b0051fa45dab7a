namespace Hicr.Engine.Analyses.Sweep;

/// <summary>Finds the cells beyond the grid that are worth fitting, where the user left the grid to hicr.</summary>
/// <param name="settings">The sweep's.</param>
/// <param name="rows">The cohort's size.</param>
/// <param name="plain">The fits without terms so far, to which the caller adds.</param>
internal sealed class Widening(FitSettings settings, int rows, IReadOnlyList<Found> plain)
{
    public const int MostClasses = 8;

    // More classes than the winner's get more knots too if they are this close to it. Fewer always do.
    private const double ContendingMargin = 10;

    // Another class is tried on so many of the winner's best cells.
    private const int BetterCells = 3;

    public static IReadOnlyList<int> FurtherKnots { get; } = [12, 16, 24, 32];

    /// <summary>
    /// The first of the fits with the lowest score. A later one must beat it by more than a search errs.
    /// </summary>
    public Found Leader(IEnumerable<Found> fits) =>
        fits.Aggregate((leader, next) => Score(next) < Score(leader) - Optima.SamePsi ? next : leader);

    /// <summary>
    /// If the winner or a fit with fewer classes wants more knots: starts in the cells with the next number, for each
    /// contending L.
    /// </summary>
    public List<DerivedItem> MoreKnots(Found winner)
    {
        var ofModel = FitsOfModel(winner);
        var most = ofModel.Max(found => found.Cell.Knots);
        var next = FurtherKnots.FirstOrDefault(knots => knots > most);

        // Classes can stand in for knots, so the winner may be content with few while one class is still gaining.
        var simpler = ofModel.Where(found => found.Cell.Classes < winner.Cell.Classes);
        var leaders = simpler.GroupBy(found => found.Cell.Classes).Select(Leader).Append(winner);
        var isAtEdge = leaders.Any(leader => leader.Cell.Knots == most);
        if (
            !settings.WidensKnots
            || !isAtEdge
            || next == 0
            || IsTooLarge(winner, (next + 1.0) / (winner.Cell.Knots + 1))
        )
            return [];

        List<DerivedItem> starts = [];
        foreach (var line in ofModel.GroupBy(found => (found.Cell.Baseline, found.Cell.Classes)))
        {
            var finest = line.MaxBy(found => found.Cell.Knots)!;
            var isClose = line.Min(found => found.Rank) < winner.Rank + ContendingMargin;
            if (finest.Cell.Classes <= winner.Cell.Classes || isClose)
                starts.Add(finest.CarryTo(finest.Cell with { Knots = next }));
        }

        return starts;
    }

    /// <summary>If the winner has the most classes tried: starts with one more, on its better cells.</summary>
    public List<DerivedItem> MoreClasses(Found winner)
    {
        var classes = winner.Cell.Classes;
        var isAtEdge = winner.Cell.IsMixture && classes == FitsOfModel(winner).Max(found => found.Cell.Classes);
        if (!settings.WidensClasses || !isAtEdge || classes >= MostClasses || IsTooLarge(winner, 1 + 1.0 / classes))
            return [];

        var better = plain.Where(winner.IsPeerOf).OrderBy(found => found.Rank).Take(BetterCells);
        return
        [
            .. plain.Intersect(better).SelectMany(found => found.StartsFor(found.Cell with { Classes = classes + 1 })),
        ];
    }

    private static bool IsTooLarge(Found winner, double growth) =>
        growth * winner.Best.Point.Length > SettingsCheck.MaxParameters;

    private double Score(Found found) => found.Score(settings.Criterion, rows);

    private List<Found> FitsOfModel(Found winner) => [.. plain.Where(found => found.Cell.Model == winner.Cell.Model)];
}
