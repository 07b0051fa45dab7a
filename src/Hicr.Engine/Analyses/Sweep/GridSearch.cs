using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Catalog;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>A cell's best fit before polishing, its independent random starts, and how many of those led to it.</summary>
internal sealed record Found(Fit Best, int Restarts, int RestartsAtBest);

/// <summary>
/// The stages that find each cell's optimum: random starts, then rounds of derived ones. On a large cohort these run on a sample, and
/// only each cell's best few optima go on to the whole. The paper's optimiser gets the paper's search, which is the random starts alone.
/// </summary>
internal sealed class GridSearch(IReadOnlyList<Cell> cells, FitSettings settings, int rows)
{
    private const int LargeCohort = 50_000,
        Finalists = 3,
        Rounds = 8,
        FrugalRounds = 2;
    private readonly bool isPlain = settings.Optimizer == Optimizer.NelderMead;

    /// <summary>Filled once the stages have been run.</summary>
    public Dictionary<Cell, Found> Found { get; } = [];

    private bool UsesSample => !isPlain && rows > LargeCohort;

    public IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results, double laterCost)
    {
        var frugal = new Exchange(cells, FrugalRounds, isFrugal: true);
        var wholeCost = laterCost + (UsesSample ? frugal.ExpectedCost + Finalists * cells.Sum(cell => cell.Cost) : 0);
        // On a sample, chance moves Ψ by far more than rivals differ.
        var exchange = new Exchange(cells, isPlain ? 0 : Rounds, keepsRivals: settings.KeepsRivals && !UsesSample);
        List<WorkItem> tried =
        [
            .. cells.SelectMany(cell =>
                Enumerable
                    .Range(0, RestartsOf(cell))
                    .Select(restart => new StartItem(cell, restart) { OnSample = UsesSample })
            ),
        ];
        var starts = tried.ToLookup(start => start.Cell, start => start.Key);
        yield return new Stage(
            "random starts",
            [.. tried],
            exchange.ExpectedCost * (UsesSample ? WorkItem.SampleCost : 1) + wholeCost
        );

        exchange.Take(tried, results);
        foreach (var stage in Derive(exchange, results, UsesSample, wholeCost))
        {
            yield return stage;
            tried.AddRange(stage.Items);
        }

        if (!UsesSample)
        {
            foreach (var cell in cells)
                Finish(cell, exchange.Best(cell), [exchange.Best(cell)]);
            yield break;
        }

        var finals = tried
            .GroupBy(item => item.Cell, item => results[item.Key].Fit!)
            .SelectMany(fits =>
                Distinct(fits)
                    .Take(Finalists)
                    .Select(fit => (Sampled: fit, Item: new DerivedItem(fits.Key, fits.Key, fit.Point, 0)))
            )
            .ToList();
        yield return new Stage(
            "whole cohort",
            [.. finals.Select(final => final.Item)],
            frugal.ExpectedCost + laterCost
        );
        frugal.Take(finals.Select(final => final.Item), results);
        foreach (var stage in Derive(frugal, results, onSample: false, laterCost))
            yield return stage;
        foreach (var own in finals.GroupBy(final => final.Item.Cell))
        {
            var best = frugal.Best(own.Key);
            Finish(
                own.Key,
                best,
                [.. own.Where(final => IsSame(results[final.Item.Key].Fit!, best)).Select(final => final.Sampled)]
            );
        }

        void Finish(Cell cell, Fit best, Fit[] leadThere) =>
            Found[cell] = new Found(
                best,
                starts[cell].Count(),
                starts[cell].Count(key => leadThere.Any(fit => IsSame(results[key].Fit!, fit)))
            );
    }

    private static IEnumerable<Stage> Derive(
        Exchange exchange,
        IReadOnlyDictionary<string, ItemResult> results,
        bool onSample,
        double laterCost
    )
    {
        while (exchange.NextRound() is { Count: > 0 } offers)
        {
            WorkItem[] round = [.. offers.Select(item => item with { OnSample = onSample })];
            yield return new Stage("derived starts", round, 0.3 * round.Sum(item => item.Cost) + laterCost);
            exchange.Take(round, results);
        }
    }

    private static bool IsSame(Fit one, Fit other) => Math.Abs(one.Psi - other.Psi) < SweepPlan.SamePsi;

    private static IEnumerable<Fit> Distinct(IEnumerable<Fit> fits)
    {
        Fit? last = null;
        foreach (var fit in fits.OrderBy(fit => fit.Psi))
        {
            if (last is null || !IsSame(fit, last))
                yield return last = fit;
        }
    }

    // One class leaves nothing hidden, and so a single optimum.
    private int RestartsOf(Cell cell) =>
        cell.Classes == 1 && ModelCatalog.Find(cell.Model).HasClasses ? 1 : settings.Restarts;
}
