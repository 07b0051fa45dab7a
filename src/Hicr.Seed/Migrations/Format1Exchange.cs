using static Hicr.Seed.Migrations.Format1Results;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Migrations;

/// <summary>
/// Retraces the rounds of derived starts in a search of format 1. Each round made starts from every new best fit,
/// in its own cell and in its neighbours. The numbers here are part of the stored keys, and so never change.
/// </summary>
internal sealed class Format1Exchange(Format1Results results, List<Proto.Cell> cells)
{
    // A key names its move as kind + 16·repeat.
    private const int Keep = 0;
    private const int Drop = 1;
    private const int Split = 2;
    private const int Plant = 3;
    private const int Outliers = 4;
    private const int Shake = 5;
    private const int Kinds = 16;

    private readonly HashSet<Proto.Cell> improved = [];
    private readonly Dictionary<Proto.Cell, List<Proto.Fit>> knownRivals = EmptyLists(cells);
    private readonly List<(Proto.Cell Cell, Proto.Fit Fit)> newRivals = [];

    /// <summary>Whether optima within 1 of the best were varied too, in cells of four classes or more.</summary>
    public bool KeepsRivals { get; init; }

    /// <summary>Whether these are the few rounds on the whole of a large cohort.</summary>
    public bool IsAfterSample { get; init; }

    /// <summary>The end of every key.</summary>
    public string Suffix { get; init; } = "";

    public Dictionary<Proto.Cell, Proto.Fit> Best { get; } = [];

    public Dictionary<Proto.Cell, List<Proto.Fit>> AllFits { get; } = EmptyLists(cells);

    public static bool HaveSamePsi(Proto.Fit first, Proto.Fit second) => Math.Abs(first.Psi - second.Psi) < 0.02;

    public void Retrace(Dictionary<Proto.Cell, List<Proto.Fit>> firstFits, int rounds)
    {
        Take([.. cells.SelectMany(cell => firstFits[cell].Select(fit => (cell, fit)))]);
        for (var round = 0; round < rounds; round++)
            Take(NextRound());
    }

    /// <summary>The fit that a start made from <paramref name="fit"/> led to.</summary>
    public Proto.Fit Derived(Proto.Cell cell, Proto.Cell source, Proto.Fit fit, int variant, double bar) =>
        results.Get(cell, $"from/{Spell(source)}/{Digest([.. fit.Point, bar])}/{variant}{Suffix}").Format1Fit;

    private static Dictionary<Proto.Cell, List<Proto.Fit>> EmptyLists(List<Proto.Cell> cells) =>
        cells.ToDictionary(cell => cell, _ => new List<Proto.Fit>());

    private static int[] Repeat(int kind, int times) => [.. Enumerable.Range(0, times).Select(n => kind + Kinds * n)];

    private static bool AreSameRival(Proto.Fit first, Proto.Fit second) =>
        HaveSamePsi(first, second) && Math.Abs(first.LogLikelihood - second.LogLikelihood) < 0.15;

    private bool HasRivals(Proto.Cell cell) => KeepsRivals && cell.Classes >= 4;

    private void Take(List<(Proto.Cell Cell, Proto.Fit Fit)> round)
    {
        improved.Clear();
        foreach (var fits in round.GroupBy(end => end.Cell, end => end.Fit))
        {
            var cell = fits.Key;
            var lowest = fits.Min(fit => fit.Psi);
            var gainsTooLittle = Best.TryGetValue(cell, out var known) && lowest > known.Psi - 0.02 / 4;
            if (!gainsTooLittle)
            {
                Best[cell] = fits.First(fit => !(fit.Psi > lowest + 0.02 / 10));
                improved.Add(cell);
            }
            AllFits[cell].AddRange(fits);
            if (HasRivals(cell))
                TakeRivals(cell, fits);
        }
    }

    private void TakeRivals(Proto.Cell cell, IEnumerable<Proto.Fit> fits)
    {
        var known = knownRivals[cell];
        foreach (var fit in fits.Where(fit => fit.Psi < Best[cell].Psi + 1).OrderBy(fit => fit.Psi))
        {
            if (known.Exists(other => AreSameRival(fit, other)) || known.Count(other => other.Psi < fit.Psi) >= 12)
                continue;
            known.Add(fit);
            if (!AreSameRival(fit, Best[cell]))
                newRivals.Add((cell, fit));
        }
    }

    private List<(Proto.Cell Cell, Proto.Fit Fit)> NextRound()
    {
        List<(Proto.Cell Cell, Proto.Fit Fit)> round = [];
        foreach (var cell in cells)
        {
            foreach (var source in cells.Where(source => source.Model == cell.Model && improved.Contains(source)))
                Add(cell, source, Best[source], MovesFromBest(cell, source));
        }
        foreach (var cell in cells)
        {
            foreach (var (source, fit) in newRivals)
                Add(cell, source, fit, MovesFromRival(cell, source));
        }
        newRivals.Clear();
        return round;

        void Add(Proto.Cell cell, Proto.Cell source, Proto.Fit fit, int[] variants)
        {
            var bar = Math.Round(Best[cell].Psi + (HasRivals(cell) ? 1 : -0.1), 2);
            foreach (var variant in variants)
            {
                var ownBar = variant % Kinds == Split ? double.PositiveInfinity : bar;
                round.Add((cell, Derived(cell, source, fit, variant, ownBar)));
            }
        }
    }

    private int[] MovesFromBest(Proto.Cell cell, Proto.Cell source)
    {
        var classes = source.Classes;
        var hasClasses = HasClasses(cell.Model);
        if (hasClasses && cell.Classes == 1)
            return [];
        if (source.Equals(cell))
        {
            if (!hasClasses || IsAfterSample)
                return [];
            return [.. Repeat(Shake, 2 * classes), .. Repeat(Split, classes), .. Repeat(Plant, classes)];
        }
        if (classes == cell.Classes)
            return !IsAfterSample || IsLeader(source) ? [Keep] : [];
        if (source.Baseline != cell.Baseline || source.Knots != cell.Knots)
            return [];
        if (IsAfterSample)
            return classes == cell.Classes - 1 ? [Split, Plant] : [];
        if (classes == cell.Classes - 1)
            return [.. Repeat(Split, classes), .. Repeat(Plant, classes), .. Repeat(Outliers, 6)];
        return classes == cell.Classes + 1 ? Repeat(Drop, classes) : [];
    }

    private int[] MovesFromRival(Proto.Cell cell, Proto.Cell source)
    {
        if (source.Equals(cell))
            return [.. Repeat(Shake, cell.Classes), .. Repeat(Split, cell.Classes)];

        var differInKnotsAlone =
            cell.Model == source.Model && cell.Baseline == source.Baseline && cell.Classes == source.Classes;
        var haveKnotsBetween = cells.Exists(other => (other.Knots - cell.Knots) * (other.Knots - source.Knots) < 0);
        return differInKnotsAlone && !haveKnotsBetween ? [Keep] : [];
    }

    private bool IsLeader(Proto.Cell cell)
    {
        var peers = cells.Where(other => other.Model == cell.Model && other.Classes == cell.Classes);
        return cell.Equals(peers.MinBy(peer => Best[peer].Psi));
    }
}
