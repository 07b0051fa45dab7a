using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// The stages that find each cell's optimum: random starts, and then rounds of starts derived from the best fits.
/// On a large cohort these run on a sample, and only each cell's best few optima go on to the whole.
/// The paper's optimiser gets the paper's search, which is the random starts alone.
/// </summary>
/// <param name="cells">The grid.</param>
/// <param name="settings">The restarts and the optimiser.</param>
/// <param name="rows">The cohort's size.</param>
/// <param name="mode">The exchange on a cohort that is searched whole.</param>
/// <param name="results">The results by their keys, to which the caller adds between stages.</param>
internal sealed class GridSearch(
    IReadOnlyList<Cell> cells,
    FitSettings settings,
    int rows,
    ExchangeMode mode,
    IReadOnlyDictionary<string, ItemResult> results
)
{
    private const int LargeCohort = 50_000;

    // How many of a cell's optima on the sample go on to the whole cohort.
    private const int Finalists = 3;

    // The rounds that follow one are guessed to cost this share of it.
    private const double LaterRoundsShare = 0.3;

    private readonly Dictionary<Cell, List<StartItem>> starts = [];

    /// <summary>Starts from fits outside these cells, which are made beside the random ones.</summary>
    public IReadOnlyList<DerivedItem> Loans { get; init; } = [];

    /// <summary>Filled in the order of the cells, once the stages have been run.</summary>
    public OrderedDictionary<Cell, Found> Found { get; } = [];

    /// <param name="laterCost">The cost of what follows the search, for progress.</param>
    public IEnumerable<Stage> Stages(double laterCost)
    {
        if (settings.Optimizer == Optimizer.NelderMead)
            return SearchWholeCohort(ExchangeMode.None, laterCost);
        if (rows > LargeCohort)
            return SearchSampleFirst(laterCost);
        return SearchWholeCohort(mode, laterCost);
    }

    private IEnumerable<Stage> SearchWholeCohort(ExchangeMode exchangeMode, double laterCost)
    {
        var exchange = new Exchange(cells, exchangeMode);
        List<WorkItem<Optimum>> firstStarts = [.. RandomStarts(onSample: false), .. Loans];
        yield return new Stage("random starts", firstStarts, exchange.ExpectedCost + laterCost);
        foreach (var round in DerivedStarts(exchange, firstStarts, laterCost))
            yield return round;

        foreach (var cell in cells)
            Finish(cell, exchange.Best(cell), leadingThere: [exchange.Best(cell)]);
    }

    private IEnumerable<Stage> SearchSampleFirst(double laterCost)
    {
        var onSample = new Exchange(cells, ExchangeMode.OnSample);
        var afterSample = new Exchange(cells, ExchangeMode.AfterSample);
        var costAfterSample = Finalists * cells.Sum(cell => cell.Cost) + afterSample.ExpectedCost + laterCost;

        var firstStarts = RandomStarts(onSample: true);
        yield return new Stage("random starts", firstStarts, onSample.ExpectedCost + costAfterSample);
        foreach (var round in DerivedStarts(onSample, firstStarts, costAfterSample))
            yield return round;

        var finalists = ChooseFinalists(onSample);
        List<DerivedItem> refits = [.. finalists.Select(finalist => finalist.Refit), .. Loans];
        yield return new Stage("whole cohort", refits, afterSample.ExpectedCost + laterCost);
        foreach (var round in DerivedStarts(afterSample, refits, laterCost))
            yield return round;

        // A random start counts as reaching the best if it reached a finalist that did.
        foreach (var cell in cells)
        {
            var best = afterSample.Best(cell);
            var winners = finalists.Where(finalist =>
                finalist.Refit.Cell == cell && Optima.AreSame(FitOf(finalist.Refit), best)
            );
            Finish(cell, best, leadingThere: [.. winners.Select(finalist => finalist.OnSample)]);
        }
    }

    private List<StartItem> RandomStarts(bool onSample)
    {
        foreach (var cell in cells)
        {
            var restarts = cell.HidesNothing ? 1 : settings.Restarts;
            starts[cell] = [];
            for (var restart = 0; restart < restarts; restart++)
                starts[cell].Add(new StartItem(cell, restart) { OnSample = onSample });
        }
        return [.. cells.SelectMany(cell => starts[cell])];
    }

    /// <summary>The rounds of an exchange that begins with the fits of some finished items.</summary>
    private IEnumerable<Stage> DerivedStarts(
        Exchange exchange,
        IReadOnlyList<WorkItem<Optimum>> finished,
        double laterCost
    )
    {
        while (true)
        {
            exchange.Take(finished.ToLookup(item => item.Cell, FitOf));
            var round = exchange.NextRound();
            if (round.Count == 0)
                yield break;

            var roundCost = round.Sum(item => item.Cost);
            yield return new Stage("derived starts", round, LaterRoundsShare * roundCost + laterCost);
            finished = round;
        }
    }

    private List<Finalist> ChooseFinalists(Exchange onSample)
    {
        var unchanged = new Move(MoveKind.Keep, 0);
        List<Finalist> finalists = [];
        foreach (var cell in cells)
        {
            foreach (var fit in Optima.Distinct(onSample.AllFits(cell)).Take(Finalists))
                finalists.Add(new Finalist(fit, new DerivedItem(cell, cell, fit.Point, unchanged.Variant)));
        }
        return finalists;
    }

    /// <summary>
    /// Records a cell's best, and counts the random starts that ended at one of the optima leading there.
    /// </summary>
    private void Finish(Cell cell, Fit best, Fit[] leadingThere)
    {
        var ends = starts[cell].ConvertAll(FitOf);
        var atBest = ends.Count(end => leadingThere.Any(optimum => Optima.AreSame(end, optimum)));
        Found[cell] = new Found(cell, best, ends.Count, atBest);
    }

    private Fit FitOf(WorkItem<Optimum> item) => item.FindingIn(results).Fit;

    /// <summary>An optimum on the sample, and the item that fits it again to the whole cohort.</summary>
    private sealed record Finalist(Fit OnSample, DerivedItem Refit);
}
