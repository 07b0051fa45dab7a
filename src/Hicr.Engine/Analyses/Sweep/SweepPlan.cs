using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The plan of an analysis: the search, a polish of each fit, and the probes for error bars.</summary>
/// <param name="settings">What to fit.</param>
/// <param name="rows">The cohort's size.</param>
/// <param name="heap">The time of its heap of events, if it has one.</param>
/// <param name="mode">How much the grid's cells learn from each other.</param>
internal sealed class SweepPlan(
    FitSettings settings,
    int rows,
    double? heap = null,
    ExchangeMode mode = ExchangeMode.Thorough
) : Plan
{
    /// <summary>The cells to begin with.</summary>
    public IReadOnlyList<Cell> Cells { get; init; } = [.. settings.Cells().Select(cell => cell with { Heap = heap })];

    public static SweepPlan For(FitSettings settings, Cohort cohort) => new(settings, cohort.Rows, Heaps.Find(cohort));

    public override IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results)
    {
        var search = new ModelSearch(Cells, settings, rows, mode, results);
        var polishingCost = Cells.Sum(cell => cell.Cost);
        foreach (var stage in search.Stages(polishingCost))
            yield return stage;

        yield return new Stage("polishing", [.. search.Plain.Concat(search.Shaped).Select(Polish)], 0);

        var outcome = WithoutCurvatures(search, results);
        yield return new Stage("error bars", [.. ProbeItems(outcome.Winner), .. ProbeItems(CloseRival(outcome))], 0);
    }

    public override SweepOutcome Outcome(IReadOnlyDictionary<string, ItemResult> results)
    {
        var search = new ModelSearch(Cells, settings, rows, mode, results);
        search.Replay();
        var outcome = WithoutCurvatures(search, results);
        return outcome with
        {
            Curvature = Curvature(outcome.Winner, results),
            RivalCurvature = Curvature(CloseRival(outcome), results),
        };
    }

    private static PolishItem Polish(Found found) => new(found.Cell, found.Best.Point);

    private SweepOutcome WithoutCurvatures(ModelSearch search, IReadOnlyDictionary<string, ItemResult> results)
    {
        List<CellFit> grid = [.. search.Plain.Select(found => Polished(found, results))];
        List<CellFit> shaped = [.. search.Shaped.Select(found => Polished(found, results))];
        var winner = settings.Criterion.Choose(settings.Contenders(grid, shaped));
        return new SweepOutcome(grid, winner, Curvature: null) { Shaped = shaped };
    }

    private CellFit Polished(Found found, IReadOnlyDictionary<string, ItemResult> results)
    {
        var (fit, entropy, weights, refinement, quadratureError) = Polish(found).FindingIn(results);
        return new CellFit(found.Cell, fit, rows, entropy, weights, found.Restarts, found.RestartsAtBest)
        {
            Refinement = refinement,
            QuadratureError = quadratureError,
        };
    }

    private CellFit? CloseRival(SweepOutcome outcome) =>
        Accounts.CloseRival(settings.Contenders(outcome.Grid, outcome.Shaped), outcome.Winner, settings.Criterion);

    private double[,]? Curvature(CellFit? fit, IReadOnlyDictionary<string, ItemResult> results)
    {
        if (fit is null || settings.Errors == ErrorMethod.None)
            return null;
        double[] entries = [.. ProbeItems(fit).SelectMany(probe => probe.FindingIn(results).Entries)];
        return Probes.Curvature(settings.Errors, entries, fit.Parameters);
    }

    private IEnumerable<ProbeItem> ProbeItems(CellFit? fit)
    {
        if (fit is null || settings.Errors == ErrorMethod.None)
            yield break;
        var axesPerItem = Probes.AxesPerItem(settings.Errors);
        for (var first = 0; first < fit.Parameters; first += axesPerItem)
        {
            var axes = Math.Min(axesPerItem, fit.Parameters - first);
            yield return new ProbeItem(fit.Cell, fit.Fit.Point, settings.Errors, first, axes, fit.Refinement);
        }
    }
}
