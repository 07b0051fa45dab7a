using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// Gives each contending number of classes its own shape terms. They are chosen on its best cell, starting both from
/// none and from the terms of fewer classes, and then its better cells are searched again with them.
/// </summary>
/// <param name="settings">The sweep's.</param>
/// <param name="rows">The cohort's size.</param>
/// <param name="plain">The fits without terms.</param>
/// <param name="results">The results by their keys, to which the caller adds between stages.</param>
internal sealed class TermSearch(
    FitSettings settings,
    int rows,
    IReadOnlyList<Found> plain,
    IReadOnlyDictionary<string, ItemResult> results
)
{
    /// <summary>A guess at the cost of this search, as a share of that of the plain grid's random starts.</summary>
    public const double CostShare = 0.5;

    // More classes contend if they would come this close to the best, were terms to gain them what they gained fewer.
    private const double ContendingMargin = 10;

    // So many of the best cells get the terms, or just the one that they were chosen on if it stays so far behind.
    private const int BetterCells = 3;
    private const double HopelessGap = 50;

    // Terms are taken to gain at most so many times what their tests foretell.
    private const double MostGainOverPromise = 3;

    // How often terms are chosen again, because the search with them led to another cell or optimum.
    private const int MaxRounds = 3;

    private readonly List<Found> shaped = [];

    /// <summary>How many the cohort has.</summary>
    public int Imputations { get; init; } = 1;

    /// <summary>The fits with terms, once the stages have been run.</summary>
    public IReadOnlyList<Found> Shaped => shaped;

    /// <summary>On a large cohort too few classes take on dozens of terms, slowly, only to lose by thousands.</summary>
    private bool SparesHopeless =>
        settings.IsRaced && rows > SearchSample.LargestWhole && !ShapeList.NamesTerms(settings.Shapes);

    /// <param name="laterCost">The cost of what follows, for progress.</param>
    public IEnumerable<Stage> Stages(double laterCost)
    {
        foreach (var ofModel in plain.GroupBy(found => found.Cell.Model))
        {
            Found? fewer = null;
            double gainOfFewer = 0;
            foreach (var ofClasses in ofModel.GroupBy(found => found.Cell.Classes).OrderBy(group => group.Key))
            {
                List<Found> bestFirst = [.. ofClasses.OrderBy(found => found.Rank)];
                if (!Contends(bestFirst[0], gainOfFewer))
                    continue;

                // One class always gets its terms, since the verdict is measured against it.
                if (SparesHopeless && ofClasses.Key > 1)
                {
                    var ranking = new TermItem(bestFirst[0].Cell, bestFirst[0].Best.Point, settings.Shapes);
                    yield return new Stage(Stepwise.StageName, [ranking], laterCost);
                    if (IsHopeless(bestFirst[0], ranking.FindingIn(results).Promise))
                        continue;
                    if (fewer?.Rank > bestFirst[0].Rank + HopelessGap)
                        fewer = null;
                }

                foreach (var stage in ChooseTerms(bestFirst, fewer, laterCost))
                    yield return stage with
                    {
                        Name = Stepwise.StageName,
                    };

                fewer = shaped.Where(bestFirst[0].IsPeerOf).MinBy(found => found.Rank);
                gainOfFewer = Math.Max(0, bestFirst[0].Rank - fewer?.Rank ?? 0);
            }
        }
    }

    /// <summary>One class always contends, and so does the best of the rest: the verdict needs both.</summary>
    private bool Contends(Found best, double gainOfFewer)
    {
        if (best.Cell.Classes == 1 || ShapeList.NamesTerms(settings.Shapes))
            return true;
        var rivals = plain.Concat(shaped).Where(found => found.Cell.Model == best.Cell.Model && found.Cell.Classes > 1);
        var leader = rivals.MinBy(found => found.Score(settings.Criterion, rows))!;
        return best.Cell.Classes <= leader.Cell.Classes || best.Rank - gainOfFewer < leader.Rank + ContendingMargin;
    }

    /// <summary>Whether a fit stays far behind one with more classes, whatever terms may gain it.</summary>
    private bool IsHopeless(Found best, double promise)
    {
        var larger = plain.Where(found =>
            found.Cell.Model == best.Cell.Model && found.Cell.Classes > best.Cell.Classes
        );
        return larger.Any(found =>
            settings.Criterion.InPsi(best.Score(settings.Criterion, rows) - found.Score(settings.Criterion, rows))
            > MostGainOverPromise * promise + HopelessGap
        );
    }

    /// <summary>The stages for one model and number of classes.</summary>
    /// <param name="bestFirst">Its fits without terms.</param>
    /// <param name="fewer">The best fit with terms of the last number of classes before it, if there is one.</param>
    /// <param name="laterCost">For progress.</param>
    private IEnumerable<Stage> ChooseTerms(List<Found> bestFirst, Found? fewer, double laterCost)
    {
        List<Found> starts = [bestFirst[0]];
        if (fewer is not null)
        {
            var inheriting = Search([bestFirst[0]], source: fewer);
            foreach (var stage in inheriting.Stages(laterCost))
                yield return stage;
            starts.AddRange(inheriting.Found.Values);
        }

        IReadOnlyCollection<Found> withTerms = [];
        for (var round = 0; round < MaxRounds; round++)
        {
            var stepwise = new Stepwise(starts, settings.Shapes, results) { Imputations = Imputations };
            foreach (var stage in stepwise.Stages(laterCost))
                yield return stage;
            var chosen = stepwise.Best;
            if (chosen.Cell.Terms.IsEmpty || withTerms.Any(found => found.Cell == chosen.Cell))
                break;

            var search = Search(CellsFor(chosen, bestFirst, fewer), source: chosen);
            foreach (var stage in search.Stages(laterCost))
                yield return stage;
            withTerms = search.Found.Values;

            var best = withTerms.MinBy(found => found.Rank)!;
            if (best.Rank > chosen.Rank - Optima.SamePsi)
                break;
            starts = [best];
        }

        shaped.AddRange(withTerms);
    }

    /// <summary>The plain fits whose cells are to get the chosen terms.</summary>
    private List<Found> CellsFor(Found chosen, List<Found> bestFirst, Found? fewer)
    {
        // With one optimum, a cell costs just a descent or two.
        if (chosen.Cell.HidesNothing)
            return [.. plain.Where(chosen.IsPeerOf)];

        var isHopeless = chosen.Rank > plain.Concat(shaped).Min(found => found.Rank) + HopelessGap;
        var better = isHopeless ? [] : bestFirst.Take(BetterCells).Concat(bestFirst.Where(HasKnotsOf(fewer)));
        return [.. plain.Intersect(better.Concat(bestFirst.Where(HasKnotsOf(chosen))))];

        static Func<Found, bool> HasKnotsOf(Found? other) =>
            found => found.Cell.Baseline == other?.Cell.Baseline && found.Cell.Knots == other.Cell.Knots;
    }

    /// <summary>
    /// The search of some plain fits' cells with the terms of a source, which lends starts as they do.
    /// </summary>
    private GridSearch Search(List<Found> plainFits, Found source)
    {
        List<Cell> cells = [];
        List<DerivedItem> loans = [];
        foreach (var own in plainFits)
        {
            var cell = own.Cell with { Terms = source.Cell.Terms };
            cells.Add(cell);
            loans.AddRange(source.StartsFor(cell));
            if (!cell.HidesNothing)
                loans.Add(own.CarryTo(cell));
        }

        return new GridSearch(cells, settings, rows, ExchangeMode.BestFits, results)
        {
            Loans = loans,
            Competitors = settings.Contenders(plain, shaped),
        };
    }
}
