using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Shapes;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// The stages that find every model's optimum: the grid, then shape terms, and a wider grid for as long as the winner
/// lies on its edge. Too few knots and missing terms both pass for classes, so classes are added last.
/// </summary>
/// <param name="grid">The cells to begin with.</param>
/// <param name="settings">The sweep's.</param>
/// <param name="rows">The cohort's size.</param>
/// <param name="mode">The exchange among those first cells.</param>
/// <param name="results">The results by their keys, to which the caller adds between stages.</param>
internal sealed class ModelSearch(
    IReadOnlyList<Cell> grid,
    FitSettings settings,
    int rows,
    ExchangeMode mode,
    IReadOnlyDictionary<string, ItemResult> results
)
{
    private readonly List<Found> plain = [];

    /// <summary>How many the cohort has. Terms are chosen by all, and the rest of the search sees the first.</summary>
    public int Imputations { get; init; } = 1;

    /// <summary>The fits of the grid and of its widening, once the stages have been run.</summary>
    public IReadOnlyList<Found> Plain => plain;

    /// <summary>The fits with shape terms.</summary>
    public IReadOnlyList<Found> Shaped { get; private set; } = [];

    private bool SeeksTerms => settings.Shapes != ShapeList.None;

    /// <param name="laterCost">The cost of what follows the search, for progress.</param>
    public IEnumerable<Stage> Stages(double laterCost)
    {
        var termCost = SeeksTerms ? TermSearch.CostShare * settings.Restarts * grid.Sum(cell => cell.Cost) : 0;
        foreach (var stage in Extend(new GridSearch(grid, settings, rows, mode, results), termCost + laterCost))
            yield return stage;

        var widening = new Widening(settings, rows, plain);
        while (true)
        {
            // Terms are the costlier, so they wait until the plain grid has all the knots that it wants.
            var starts = widening.MoreKnots(widening.Leader(plain));
            if (starts.Count == 0)
            {
                foreach (var stage in SeekTerms(termCost / 2 + laterCost))
                    yield return stage;
                var winner = widening.Leader(settings.Contenders(plain, Shaped));
                starts = widening.MoreKnots(winner);
                if (starts.Count == 0)
                    starts = widening.MoreClasses(winner);
            }

            if (starts.Count == 0)
                yield break;
            List<Cell> cells = [.. starts.Select(start => start.Cell).Distinct()];
            var wider = new GridSearch(cells, settings, rows, ExchangeMode.BestFits, results)
            {
                Loans = starts,
                Competitors = settings.Contenders(plain, Shaped),
            };
            foreach (var stage in Extend(wider, termCost + laterCost))
                yield return stage with
                {
                    Name = "wider grid",
                };
        }
    }

    /// <summary>Fills the fits from the results of a search that has finished.</summary>
    public void Replay()
    {
        foreach (var item in Stages(laterCost: 0).SelectMany(stage => stage.Items))
        {
            if (!results.ContainsKey(item.Key))
                throw new InvalidOperationException($"The search is not finished: {item.Key} has no result.");
        }
    }

    private IEnumerable<Stage> Extend(GridSearch search, double laterCost)
    {
        foreach (var stage in search.Stages(laterCost))
            yield return stage;
        plain.AddRange(search.Found.Values);
    }

    /// <summary>
    /// After a widening this begins again, but what it asks for a second time has its results already.
    /// </summary>
    private IEnumerable<Stage> SeekTerms(double laterCost)
    {
        if (!SeeksTerms)
            yield break;
        var search = new TermSearch(settings, rows, plain, results) { Imputations = Imputations };
        foreach (var stage in search.Stages(laterCost))
            yield return stage;
        Shaped = search.Shaped;
    }
}
