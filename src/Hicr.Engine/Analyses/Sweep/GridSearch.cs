using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// The stages that find each cell's optimum: random starts, and then rounds of starts derived from the best fits, with
/// more random ones wherever the <see cref="Race"/> promotes a cell. On a large cohort these run on a sample, and only
/// the best few optima go on to the whole. The paper's optimiser gets the paper's search: the random starts alone.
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
    // How many of a cell's optima on the sample go on to the whole cohort.
    private const int Finalists = 3;

    // The rounds that follow one are guessed to cost this share of it.
    private const double LaterRoundsShare = 0.3;

    private readonly Dictionary<Cell, List<StartItem>> starts = cells.ToDictionary(
        cell => cell,
        _ => new List<StartItem>()
    );

    /// <summary>Starts from fits outside these cells, which are made beside the random ones.</summary>
    public IReadOnlyList<DerivedItem> Loans { get; init; } = [];

    /// <summary>The fits outside these cells that they compete with.</summary>
    public IEnumerable<Found> Competitors { get; init; } = [];

    /// <summary>Filled in the order of the cells, once the stages have been run.</summary>
    public OrderedDictionary<Cell, Found> Found { get; } = [];

    private Race Race => field ??= new Race(cells, settings, rows, ScoreToBeat);

    private double ScoreToBeat =>
        Competitors.Select(found => found.Score(settings.Criterion, rows)).Append(double.PositiveInfinity).Min();

    /// <param name="laterCost">The cost of what follows the search, for progress.</param>
    public IEnumerable<Stage> Stages(double laterCost)
    {
        if (settings.Optimizer == Optimizer.NelderMead)
            return SearchWholeCohort(ExchangeMode.None, laterCost);
        if (rows > SearchSample.LargestWhole)
            return SearchSampleFirst(laterCost);
        return SearchWholeCohort(mode, laterCost);
    }

    private IEnumerable<Stage> SearchWholeCohort(ExchangeMode exchangeMode, double laterCost)
    {
        var exchange = new Exchange(cells, exchangeMode, Race);
        List<WorkItem<Optimum>> firstStarts = [.. StartsDue(exchange), .. Loans];
        yield return new Stage("random starts", firstStarts, exchange.ExpectedCost + laterCost);
        foreach (var round in Rounds(exchange, firstStarts, Promote, laterCost))
            yield return round;

        foreach (var cell in cells)
            Finish(cell, exchange.Best[cell], leadingThere: [exchange.Best[cell]]);

        List<StartItem> Promote()
        {
            Race.PromoteLeaders(exchange.Best);

            // One start in each cell says too little about who is close.
            if (exchange.HasBegun)
                Race.PromoteContenders(exchange.Best);
            return StartsDue(exchange);
        }
    }

    private IEnumerable<Stage> SearchSampleFirst(double laterCost)
    {
        var onSample = new Exchange(cells, ExchangeMode.OnSample, Race);
        var afterSample = new Exchange(cells, ExchangeMode.AfterSample, Race);
        var costAfterSample = Finalists * cells.Sum(cell => cell.Cost) + afterSample.ExpectedCost + laterCost;

        // The whole cohort may favour other cells than its sample did. These then go back to the sample for their
        // starts.
        List<Finalist> finalists = [];
        for (var due = StartsDue(onSample); due.Count > 0; due = StartsDue(onSample))
        {
            yield return new Stage("random starts", due, onSample.ExpectedCost + costAfterSample);
            foreach (var round in Rounds(onSample, due, Promote, costAfterSample))
                yield return round;

            var promoted = cells.Where(Race.IsFull).Except(finalists.Select(finalist => finalist.Refit.Cell));
            var newFinalists = ChooseFinalists(onSample, promoted);
            List<DerivedItem> refits = [.. newFinalists.Select(finalist => finalist.Refit), .. Loans];
            finalists.AddRange(newFinalists);
            yield return new Stage("whole cohort", refits, afterSample.ExpectedCost + laterCost);
            foreach (var round in Rounds(afterSample, refits, promote: () => [], laterCost))
                yield return round;
            Race.PromoteContenders(afterSample.Best);
        }

        // A random start counts as reaching the best if it reached a finalist that did.
        foreach (var cell in cells)
        {
            var best = afterSample.Best[cell];
            var winners = finalists.Where(finalist =>
                finalist.Refit.Cell == cell && Optima.AreSame(FitOf(finalist.Refit), best)
            );
            Finish(cell, best, leadingThere: [.. winners.Select(finalist => finalist.OnSample)]);
        }

        List<StartItem> Promote()
        {
            Race.PromoteLeadersOnSample(onSample.Best);
            return StartsDue(onSample);
        }
    }

    /// <summary>The random starts that the race has granted, and that are not made yet.</summary>
    private List<StartItem> StartsDue(Exchange exchange)
    {
        List<StartItem> due = [];
        foreach (var cell in cells)
        {
            var fitsAgree = starts[cell].TrueForAll(start => Optima.AreSame(FitOf(start), exchange.Best[cell]));
            for (var restart = starts[cell].Count; restart < Race.StartsFor(cell, fitsAgree); restart++)
            {
                due.Add(new StartItem(cell, restart) { OnSample = exchange.IsOnSample });
                starts[cell].Add(due[^1]);
            }
        }
        return due;
    }

    /// <summary>The rounds of an exchange that begins with the fits of some finished items.</summary>
    /// <param name="exchange">Derives the starts.</param>
    /// <param name="finished">Those items.</param>
    /// <param name="promote">Reviews the race before each round, and gives the random starts that this adds.</param>
    /// <param name="laterCost">For progress.</param>
    private IEnumerable<Stage> Rounds(
        Exchange exchange,
        IReadOnlyList<WorkItem<Optimum>> finished,
        Func<List<StartItem>> promote,
        double laterCost
    )
    {
        while (true)
        {
            exchange.Take(finished.ToLookup(item => item.Cell, FitOf));
            List<WorkItem<Optimum>> round = [.. promote(), .. exchange.NextRound()];
            if (round.Count == 0)
                yield break;

            var roundCost = round.Sum(item => item.Cost);
            yield return new Stage("derived starts", round, LaterRoundsShare * roundCost + laterCost);
            finished = round;
        }
    }

    private static List<Finalist> ChooseFinalists(Exchange onSample, IEnumerable<Cell> ofCells)
    {
        var unchanged = new Move(MoveKind.Keep, 0);
        List<Finalist> finalists = [];
        foreach (var cell in ofCells)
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
