using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>How much the cells of a grid try to learn from each other.</summary>
internal enum ExchangeMode
{
    /// <summary>Nothing, as in the paper.</summary>
    None,

    /// <summary>Every move, from each cell's best fit and from its <see cref="Rivals"/>.</summary>
    Thorough,

    /// <summary>
    /// Every move from the best fits alone. Rivals gain a fraction of a unit of Ψ, at twice the cost.
    /// </summary>
    BestFits,

    /// <summary>
    /// Every move from the best fits, on a sample. There chance moves Ψ by far more than rivals differ.
    /// </summary>
    OnSample,

    /// <summary>On the whole of a large cohort: only the moves that can find what its sample has missed.</summary>
    AfterSample,
}

/// <summary>
/// Lets the cells of a grid learn from each other. Each round offers every new best fit to the neighbouring cells,
/// and varies it in its own, until a round finds nothing better.
/// </summary>
internal sealed class Exchange(IReadOnlyList<Cell> cells, ExchangeMode mode)
{
    // A fit must gain this much to replace the best, so that finding the same optimum again starts no new round.
    private const double LeastGain = Optima.SamePsi / 4;

    // Of the fits this close to a round's lowest the first is taken, so more restarts seldom change what follows.
    private const double Tie = Optima.SamePsi / 10;

    // A bar just below the best also ends the starts that are only finding it again.
    private const double BarBelowBest = 0.1;

    private readonly Rivals rivals = new(mode == ExchangeMode.Thorough ? cells : []);
    private readonly Dictionary<Cell, List<Fit>> allFits = cells.ToDictionary(cell => cell, _ => new List<Fit>());
    private readonly Dictionary<Cell, Fit> best = [];
    private readonly HashSet<Cell> improved = [];
    private int rounds;

    /// <summary>A guess at the cost of all rounds.</summary>
    public double ExpectedCost => cells.Sum(cell => cell.Cost * ExpectedStarts(cell));

    private int MaxRounds =>
        mode switch
        {
            ExchangeMode.None => 0,
            ExchangeMode.AfterSample => 2,
            _ => 8,
        };

    public Fit Best(Cell cell) => best[cell];

    public IReadOnlyList<Fit> AllFits(Cell cell) => allFits[cell];

    /// <summary>Takes a round's fits by their cells, each cell's in the order of its items.</summary>
    public void Take(ILookup<Cell, Fit> round)
    {
        improved.Clear();
        foreach (var fits in round)
        {
            var cell = fits.Key;
            var lowest = fits.Min(Optima.Rank);
            var isGain = !best.TryGetValue(cell, out var known) || lowest < Optima.Rank(known) - LeastGain;
            if (isGain)
            {
                best[cell] = fits.First(fit => Optima.Rank(fit) <= lowest + Tie);
                improved.Add(cell);
            }
            allFits[cell].AddRange(fits);
            rivals.Take(cell, fits, best[cell]);
        }
    }

    /// <summary>The starts that follow from the last round. There are none once the exchange is over.</summary>
    public List<DerivedItem> NextRound()
    {
        List<DerivedItem> round = [];
        if (rounds == MaxRounds)
            return round;

        rounds++;
        foreach (var cell in cells)
        {
            foreach (var source in cells.Where(source => source.Model == cell.Model && improved.Contains(source)))
                round.AddRange(Moves(cell, source).Select(move => Derive(cell, source, best[source], move)));
        }
        foreach (var start in rivals.NextStarts())
            round.Add(Derive(start.Cell, start.Source, start.Fit, start.Move));
        return round;
    }

    private DerivedItem Derive(Cell cell, Cell source, Fit fit, Move move) =>
        new(cell, source, fit.Point, move.Variant, Bar(cell, move)) { OnSample = mode == ExchangeMode.OnSample };

    /// <summary>The ways in which a new best fit in <paramref name="source"/> is tried in a cell.</summary>
    private List<Move> Moves(Cell cell, Cell source)
    {
        if (cell.HidesNothing)
            return [];
        return mode == ExchangeMode.AfterSample ? MovesAfterSample(cell, source) : AllMoves(cell, source);
    }

    private static List<Move> AllMoves(Cell cell, Cell source)
    {
        var classes = source.Classes;
        if (source == cell)
            return cell.IsMixture ? [.. Move.Repeat(MoveKind.Shake, 2 * classes), .. Move.Additions(classes)] : [];
        if (source == cell with { Baseline = source.Baseline, Knots = source.Knots })
            return [new Move(MoveKind.Keep, 0)];
        if (source == cell with { Classes = cell.Classes - 1 })
            return Move.Additions(classes);
        if (source == cell with { Classes = cell.Classes + 1 })
            return [.. Move.Repeat(MoveKind.Drop, classes)];
        return [];
    }

    private List<Move> MovesAfterSample(Cell cell, Cell source)
    {
        if (source != cell && source.Classes == cell.Classes && IsLeader(source))
            return [new Move(MoveKind.Keep, 0)];
        if (source == cell with { Classes = cell.Classes - 1 })
            return Move.Additions(1);
        return [];
    }

    /// <summary>Whether no other knots give a better fit of the same model with as many classes.</summary>
    private bool IsLeader(Cell cell)
    {
        var peers = cells.Where(other => other.Model == cell.Model && other.Classes == cell.Classes);
        return peers.MinBy(peer => Optima.Rank(best[peer])) == cell;
    }

    /// <summary>The Ψ that a derived start must be on its way to, or be abandoned.</summary>
    private double Bar(Cell cell, Move move)
    {
        // A split begins on a plateau, where it would look hopeless.
        if (move.Kind == MoveKind.Split)
            return double.PositiveInfinity;

        // The bar is part of the item's key. Rounded, it lets a longer search reuse the item.
        var margin = rivals.AreKeptIn(cell) ? Rivals.Margin : -BarBelowBest;
        return Math.Round(best[cell].Psi + margin, 2);
    }

    /// <summary>How many random starts on the whole cohort would cost as much as a cell's derived ones.</summary>
    private double ExpectedStarts(Cell cell) =>
        mode switch
        {
            ExchangeMode.None => 0,
            ExchangeMode.AfterSample => 2,
            ExchangeMode.OnSample => 7 * cell.Classes * WorkItem.SampleCost,
            _ => (rivals.AreKeptIn(cell) ? 14 : 7) * cell.Classes,
        };
}
