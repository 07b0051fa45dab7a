using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The plan of an analysis: the search, a polish of each cell, and the winner's probes.</summary>
internal sealed class SweepPlan(FitSettings settings, int rows, ExchangeMode mode = ExchangeMode.Thorough) : Plan
{
    // A later cell must win by more than rounding, since two cells can hold the very same model.
    private const double LeastLead = 1e-6;

    public IReadOnlyList<Cell> Cells { get; } = settings.Cells();

    public override IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results)
    {
        var search = new GridSearch(Cells, settings, rows, mode, results);
        var polishingCost = Cells.Sum(cell => cell.Cost);
        foreach (var stage in search.Stages(polishingCost))
            yield return stage;

        yield return new Stage("polishing", [.. Cells.Select(cell => Polish(cell, search))], 0);

        if (settings.Errors != ErrorMethod.None)
        {
            var winner = ChooseWinner(Grid(search, results), settings.Criterion);
            yield return new Stage("error bars", ProbeItems(winner), 0);
        }
    }

    public override SweepOutcome Outcome(IReadOnlyDictionary<string, ItemResult> results)
    {
        var search = new GridSearch(Cells, settings, rows, mode, results);
        search.Replay();
        var grid = Grid(search, results);
        var winner = ChooseWinner(grid, settings.Criterion);
        if (settings.Errors == ErrorMethod.None)
            return new SweepOutcome(grid, winner, null);

        double[] entries = [.. ProbeItems(winner).SelectMany(probe => probe.FindingIn(results).Entries)];
        return new SweepOutcome(grid, winner, Probes.Curvature(settings.Errors, entries, winner.Parameters));
    }

    /// <summary>The first of the cells with the lowest score.</summary>
    public static CellFit ChooseWinner(IReadOnlyList<CellFit> grid, Criterion criterion)
    {
        var winner = grid[0];
        foreach (var fit in grid)
        {
            if (fit.Score(criterion) < Ranking.NaNLast(winner.Score(criterion)) - LeastLead)
                winner = fit;
        }
        return winner;
    }

    private static PolishItem Polish(Cell cell, GridSearch search) => new(cell, search.Found[cell].Best.Point);

    private List<CellFit> Grid(GridSearch search, IReadOnlyDictionary<string, ItemResult> results)
    {
        List<CellFit> grid = [];
        foreach (var cell in Cells)
        {
            var polished = Polish(cell, search).FindingIn(results);
            var (_, restarts, restartsAtBest) = search.Found[cell];
            var fit = new CellFit(
                cell,
                polished.Fit,
                rows,
                polished.Entropy,
                polished.Weights,
                restarts,
                restartsAtBest
            )
            {
                Refinement = polished.Refinement,
                QuadratureError = polished.QuadratureError,
            };
            grid.Add(fit);
        }
        return grid;
    }

    private List<ProbeItem> ProbeItems(CellFit winner)
    {
        List<ProbeItem> probes = [];
        var axesPerItem = Probes.AxesPerItem(settings.Errors);
        for (var first = 0; first < winner.Parameters; first += axesPerItem)
        {
            var axes = Math.Min(axesPerItem, winner.Parameters - first);
            probes.Add(new ProbeItem(winner.Cell, winner.Fit.Point, settings.Errors, first, axes, winner.Refinement));
        }
        return probes;
    }
}
