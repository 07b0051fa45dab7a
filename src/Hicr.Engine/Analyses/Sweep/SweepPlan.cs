using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// The plan of an analysis: the search, a polish of each fit, and the probes for error bars. With imputations the
/// search is made on the first, and each of its fits then starts the same cell in all the others.
/// </summary>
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

    /// <summary>How many the cohort has.</summary>
    public int Imputations { get; init; } = 1;

    public static SweepPlan For(FitSettings settings, Cohort cohort) =>
        new(settings, cohort.People, Heaps.Find(cohort)) { Imputations = cohort.Imputations.Count };

    public override IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results)
    {
        var search = CreateSearch(results);
        var polishingCost = Cells.Sum(cell => cell.Cost);
        foreach (var stage in search.Stages(Imputations * polishingCost))
            yield return stage;

        List<Found> fits = [.. search.Plain, .. search.Shaped];
        yield return new Stage("polishing", [.. fits.Select(Polish)], (Imputations - 1) * polishingCost);
        if (Imputations > 1)
            yield return new Stage("imputations", [.. fits.SelectMany(found => PolishFurther(found, results))], 0);

        var outcome = WithoutCurvatures(search, results);
        var probes = ProbeItems(outcome.Winner).Concat(ProbeItems(CloseRival(outcome)));
        yield return new Stage("error bars", [.. probes], 0);
    }

    public override SweepOutcome Outcome(IReadOnlyDictionary<string, ItemResult> results)
    {
        var search = CreateSearch(results);
        search.Replay();
        var outcome = WithoutCurvatures(search, results);
        var ofWinner = Curvatures(outcome.Winner, results);
        var ofRival = Curvatures(CloseRival(outcome), results);
        return outcome with
        {
            Curvature = ofWinner.FirstOrDefault(),
            RivalCurvature = ofRival.FirstOrDefault(),
            FurtherCurvatures = [.. ofWinner.Skip(1)],
            FurtherRivalCurvatures = [.. ofRival.Skip(1)],
        };
    }

    // The race sees only the first imputation, so with several a light cell might yet win.
    private PolishItem Polish(Found found) =>
        new(found.Cell, found.Best.Point, Imputations == 1 && settings.IsLight(found.Cell, found.Restarts));

    private ModelSearch CreateSearch(IReadOnlyDictionary<string, ItemResult> results) =>
        new(Cells, settings, rows, mode, results) { Imputations = Imputations };

    private IEnumerable<PolishItem> PolishFurther(Found found, IReadOnlyDictionary<string, ItemResult> results)
    {
        var first = Polish(found).FindingIn(results).Fit.Point;
        return Enumerable.Range(1, Imputations - 1).Select(m => Polish(found) with { Point = first, Imputation = m });
    }

    private SweepOutcome WithoutCurvatures(ModelSearch search, IReadOnlyDictionary<string, ItemResult> results)
    {
        List<CellFit> grid = [.. search.Plain.Select(found => Polished(found, results))];
        List<CellFit> shaped = [.. search.Shaped.Select(found => Polished(found, results))];
        var winner = settings.Criterion.Choose(settings.Contenders(grid, shaped));
        return new SweepOutcome(grid, winner, Curvature: null) { Shaped = shaped };
    }

    private CellFit Polished(Found found, IReadOnlyDictionary<string, ItemResult> results)
    {
        var items = PolishFurther(found, results).Prepend(Polish(found));
        return CellFit.FromPolished(found, [.. items.Select(item => item.FindingIn(results))], rows);
    }

    private CellFit? CloseRival(SweepOutcome outcome) =>
        Accounts.CloseRival(settings.Contenders(outcome.Grid, outcome.Shaped), outcome.Winner, settings.Criterion);

    /// <summary>One for each imputation, or none if the fit is not probed.</summary>
    private List<double[,]> Curvatures(CellFit? fit, IReadOnlyDictionary<string, ItemResult> results)
    {
        List<double[,]> curvatures = [];
        foreach (var probes in ProbeItems(fit).GroupBy(probe => probe.Imputation))
        {
            double[] entries = [.. probes.SelectMany(probe => probe.FindingIn(results).Entries)];
            curvatures.Add(Probes.Curvature(settings.Errors, entries, fit!.Parameters));
        }

        return curvatures;
    }

    private IEnumerable<ProbeItem> ProbeItems(CellFit? fit)
    {
        if (fit is null || settings.Errors == ErrorMethod.None)
            yield break;

        var axesPerItem = Probes.AxesPerItem(settings.Errors);
        foreach (var (imputation, (point, refinement)) in fit.Optima.Index())
        {
            for (var first = 0; first < fit.Parameters; first += axesPerItem)
            {
                var axes = Math.Min(axesPerItem, fit.Parameters - first);
                yield return new ProbeItem(fit.Cell, point, settings.Errors, first, axes, refinement)
                {
                    Imputation = imputation,
                };
            }
        }
    }
}
