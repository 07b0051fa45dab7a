using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Migrations;

/// <summary>Where the search of one cell ended, its random starts, and how many of those led there.</summary>
internal sealed record Format1Found(Proto.Cell Cell, Proto.Fit Best, int Restarts, int RestartsAtBest);

/// <summary>
/// Retraces a search of format 1 through its stored results, and computes nothing. A job also stored the results that
/// it inherited from other jobs, so only its search's own steps tell which fits it reported.
/// </summary>
/// <remarks>This describes what is stored, and so never follows a change to the engine's search.</remarks>
internal sealed class Format1Search(Format1Results results, List<Proto.Cell> cells, Proto.FitSettings settings)
{
    private const int LargeCohort = 50_000;
    private const int Rounds = 8;
    private const int Finalists = 3;

    public List<Format1Found> Retrace(int rows, bool keepsRivals)
    {
        var isPapers = settings.Optimizer == Proto.Optimizer.NelderMead;
        if (!isPapers && rows > LargeCohort)
            return RetraceSampleFirst();

        var starts = RandomStarts(suffix: "");
        var exchange = new Format1Exchange(results, cells) { KeepsRivals = keepsRivals };
        exchange.Retrace(starts, isPapers ? 0 : Rounds);
        return cells.ConvertAll(cell => Finish(cell, starts, exchange.Best[cell], [exchange.Best[cell]]));
    }

    private static Format1Found Finish(
        Proto.Cell cell,
        Dictionary<Proto.Cell, List<Proto.Fit>> starts,
        Proto.Fit best,
        List<Proto.Fit> leadingThere
    )
    {
        var atBest = starts[cell].Count(end => leadingThere.Exists(fit => Format1Exchange.HaveSamePsi(end, fit)));
        return new Format1Found(cell, best, starts[cell].Count, atBest);
    }

    private static List<Proto.Fit> ChooseFinalists(List<Proto.Fit> fits)
    {
        List<Proto.Fit> distinct = [];
        foreach (var fit in fits.OrderBy(fit => fit.Psi))
        {
            if (distinct.Count == 0 || !Format1Exchange.HaveSamePsi(fit, distinct[^1]))
                distinct.Add(fit);
        }
        return [.. distinct.Take(Finalists)];
    }

    /// <summary>
    /// A large cohort was searched on a sample, and each cell's best few optima went on to the whole.
    /// </summary>
    private List<Format1Found> RetraceSampleFirst()
    {
        var starts = RandomStarts(suffix: "/sample");
        var onSample = new Format1Exchange(results, cells) { Suffix = "/sample" };
        onSample.Retrace(starts, Rounds);

        var afterSample = new Format1Exchange(results, cells) { IsAfterSample = true };
        var finalists = cells.ToDictionary(cell => cell, cell => ChooseFinalists(onSample.AllFits[cell]));
        var refits = cells.ToDictionary(cell => cell, cell => finalists[cell].ConvertAll(fit => Refit(cell, fit)));
        afterSample.Retrace(refits, rounds: 2);

        List<Format1Found> found = [];
        foreach (var cell in cells)
        {
            var best = afterSample.Best[cell];
            var leadingThere = finalists[cell].FindAll(fit => Format1Exchange.HaveSamePsi(Refit(cell, fit), best));
            found.Add(Finish(cell, starts, best, leadingThere));
        }
        return found;

        Proto.Fit Refit(Proto.Cell cell, Proto.Fit fit) =>
            afterSample.Derived(cell, cell, fit, variant: 0, bar: double.PositiveInfinity);
    }

    private Dictionary<Proto.Cell, List<Proto.Fit>> RandomStarts(string suffix)
    {
        Dictionary<Proto.Cell, List<Proto.Fit>> ends = [];
        foreach (var cell in cells)
        {
            var restarts = cell.Classes == 1 && Format1Results.HasClasses(cell.Model) ? 1 : settings.Restarts;
            ends[cell] = [];
            for (var restart = 0; restart < restarts; restart++)
                ends[cell].Add(results.Get(cell, $"start/{restart}{suffix}").Format1Fit);
        }
        return ends;
    }
}
