using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Catalog;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The plan of an analysis: the search, a polish of each cell, and the winner's probes.</summary>
internal sealed class SweepPlan(FitSettings settings, int rows) : IPlan
{
    /// <summary>Two optima whose Ψ differ by less than this count as the same.</summary>
    public const double SamePsi = 0.02;

    /// <summary>The grid. Cells that share a basis are adjacent, so that a large cohort needs few designs at a time.</summary>
    public IReadOnlyList<Cell> Cells { get; } =
    [
        .. from model in settings.Models
        from baseline in settings.Baselines
        from knots in settings.Knots
        from classes in ModelCatalog.Find(model).HasClasses ? settings.Classes : [1]
        select new Cell(model, baseline, classes, knots),
    ];

    public IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results) => Walk(results, _ => { });

    /// <summary>What the sweep found, once every item has a result.</summary>
    public SweepOutcome Outcome(IReadOnlyDictionary<string, ItemResult> results)
    {
        SweepOutcome? outcome = null;
        foreach (
            var missing in Walk(results, found => outcome = found)
                .SelectMany(stage => stage.Items)
                .Where(item => !results.ContainsKey(item.Key))
        )
            throw new InvalidOperationException($"The sweep is not finished: {missing.Key} has no result.");
        return outcome!;
    }

    private IEnumerable<Stage> Walk(IReadOnlyDictionary<string, ItemResult> results, Action<SweepOutcome> finish)
    {
        var search = new GridSearch(Cells, settings, rows);
        foreach (var stage in search.Stages(results, Cells.Sum(cell => new PolishItem(cell, []).Cost)))
            yield return stage;

        var polishes = Cells.Select(cell => new PolishItem(cell, search.Found[cell].Best.Point)).ToList();
        yield return new Stage("polishing", polishes, 0);

        var grid = polishes
            .Select(polish => Describe(polish.Cell, results[polish.Key], search.Found[polish.Cell]))
            .ToList();
        // A later cell must win by more than rounding, since two cells can hold the very same model.
        var winner = grid.Aggregate(
            (best, other) => other.Score(settings.Criterion) < best.Score(settings.Criterion) - 1e-6 ? other : best
        );
        double[,]? curvature = null;
        if (settings.Errors != ErrorMethod.None)
        {
            var probes = Enumerable
                .Range(0, winner.Parameters)
                .Chunk(Probes.AxesPerItem(settings.Errors))
                .Select(axes => new ProbeItem(
                    winner.Cell,
                    winner.Fit.Point,
                    settings.Errors,
                    axes[0],
                    axes.Length,
                    winner.Refinement
                ))
                .ToList();
            yield return new Stage("error bars", probes, 0);
            curvature = Probes.Curvature(
                settings.Errors,
                [.. probes.SelectMany(probe => results[probe.Key].Values)],
                winner.Parameters
            );
        }

        finish(new SweepOutcome(grid, winner, curvature));
    }

    private CellFit Describe(Cell cell, ItemResult polished, Found found) =>
        new(cell, polished.Fit!, rows, polished.Values[0], polished.Values[3..], found.Restarts, found.RestartsAtBest)
        {
            Refinement = (int)polished.Values[1],
            QuadratureError = polished.Values[2],
        };
}
