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
/// and varies it in its own, until a round finds nothing better. A cell that the race has not promoted deals only with
/// the leader of its line.
/// </summary>
internal sealed class Exchange(IReadOnlyList<Cell> cells, ExchangeMode mode, Race race)
{
    // A fit must gain this much to replace the best, so that finding the same optimum again starts no new round.
    private const double LeastGain = Optima.SamePsi / 4;

    // Of the fits this close to a round's lowest the first is taken, so more restarts seldom change what follows.
    private const double Tie = Optima.SamePsi / 10;

    // A bar just below the best also ends the starts that are only finding it again.
    private const double BarBelowBest = 0.1;

    private readonly Rivals rivals = new(mode == ExchangeMode.Thorough ? cells : [], race);
    private readonly Dictionary<Cell, List<Fit>> allFits = cells.ToDictionary(cell => cell, _ => new List<Fit>());
    private readonly Dictionary<Cell, Fit> best = [];

    // The fit of a source that a cell was last offered.
    private readonly Dictionary<(Cell Cell, Cell Source), Fit> offered = [];

    // The cell with the lowest Ψ in each line.
    private HashSet<Cell> leaders = [];

    // How many cells had been promoted by the last round.
    private int fullCells;
    private int rounds;
    private int roundsSincePromotion;

    /// <summary>A guess at the cost of all rounds.</summary>
    public double ExpectedCost => cells.Sum(cell => cell.Cost * ExpectedStarts(cell));

    private int MaxRounds =>
        mode switch
        {
            ExchangeMode.None => 0,
            ExchangeMode.AfterSample => 3,
            _ => 8,
        };

    /// <summary>Whether any round has been handed out.</summary>
    public bool HasBegun => rounds > 0;

    public bool IsOnSample => mode == ExchangeMode.OnSample;

    /// <summary>The best fit of each cell that has any.</summary>
    public IReadOnlyDictionary<Cell, Fit> Best => best;

    public IReadOnlyList<Fit> AllFits(Cell cell) => allFits[cell];

    /// <summary>Takes a round's fits by their cells, each cell's in the order of its items.</summary>
    public void Take(ILookup<Cell, Fit> round)
    {
        foreach (var fits in round)
        {
            var cell = fits.Key;
            var lowest = fits.Min(Optima.Rank);
            var isGain = !best.TryGetValue(cell, out var known) || lowest < Optima.Rank(known) - LeastGain;
            if (isGain)
                best[cell] = fits.First(fit => Optima.Rank(fit) <= lowest + Tie);
            allFits[cell].AddRange(fits);
        }

        // A cell that has only now come to contend has rivals among its earlier fits too.
        foreach (var cell in cells.Where(best.ContainsKey))
            rivals.Take(cell, allFits[cell], best[cell]);
    }

    /// <summary>The starts that follow from the last round. There are none once the exchange is over.</summary>
    public List<DerivedItem> NextRound()
    {
        // A cell that was promoted late has as many rounds as the others had.
        if (cells.Count(race.IsFull) > fullCells)
            roundsSincePromotion = 0;
        fullCells = cells.Count(race.IsFull);

        List<DerivedItem> round = [];
        if (roundsSincePromotion == MaxRounds)
            return round;

        rounds++;
        roundsSincePromotion++;
        var lines = cells.Where(best.ContainsKey).GroupBy(cell => cell.Line);
        leaders = [.. lines.Select(line => line.MinBy(cell => Optima.Rank(best[cell]))!)];
        foreach (var cell in cells)
        {
            foreach (var source in cells.Where(source => source.Model == cell.Model && IsNewTo(cell, source)))
            {
                var moves = Moves(cell, source);
                if (moves.Count > 0)
                    offered[(cell, source)] = best[source];
                round.AddRange(moves.Select(move => Derive(cell, source, best[source], move)));
            }
        }
        foreach (var start in rivals.NextStarts())
            round.Add(Derive(start.Cell, start.Source, start.Fit, start.Move));
        return round;
    }

    private bool IsNewTo(Cell cell, Cell source) =>
        best.TryGetValue(source, out var fit) && !ReferenceEquals(fit, offered.GetValueOrDefault((cell, source)));

    private DerivedItem Derive(Cell cell, Cell source, Fit fit, Move move) =>
        new(cell, source, fit.Point, move.Variant, Bar(cell, move)) { OnSample = IsOnSample };

    /// <summary>The ways in which a new best fit in <paramref name="source"/> is tried in a cell.</summary>
    private List<Move> Moves(Cell cell, Cell source)
    {
        if (cell.HidesNothing)
            return [];
        if (mode == ExchangeMode.AfterSample)
            return MovesAfterSample(cell, source);
        return Deals(cell, source) ? AllMoves(cell, source) : [];
    }

    /// <summary>Whether a cell takes starts from a source at all.</summary>
    private bool Deals(Cell cell, Cell source)
    {
        if (cell.Line != source.Line)
            return race.IsFull(cell) || leaders.Contains(cell);
        if (leaders.Contains(source) || (race.IsFull(cell) && race.IsFull(source)))
            return true;

        // A light cell's first fit may be a new optimum. Its later ones came from the leader.
        return leaders.Contains(cell) && rounds == 1;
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
        if (source != cell && source.Classes == cell.Classes && leaders.Contains(source))
            return [new Move(MoveKind.Keep, 0)];
        if (source == cell with { Classes = cell.Classes - 1 } && race.IsFull(cell))
            return Move.Additions(1);

        // The sample's best may hold a class too many in the place of a true one, which one class more has found.
        if (source == cell with { Classes = cell.Classes + 1 } && race.IsFull(cell))
            return [.. Move.Repeat(MoveKind.Drop, source.Classes)];
        return [];
    }

    /// <summary>The Ψ that a derived start must be on its way to, or be abandoned.</summary>
    private double Bar(Cell cell, Move move)
    {
        // A split begins on a plateau, where it would look hopeless. After the sample, a light cell has no fit yet.
        if (move.Kind == MoveKind.Split || !best.TryGetValue(cell, out var known))
            return double.PositiveInfinity;

        // The bar is part of the item's key. Rounded, it lets a longer search reuse the item.
        var margin = rivals.AreKeptIn(cell) ? Rivals.Margin : -BarBelowBest;
        return Math.Round(known.Psi + margin, 2);
    }

    /// <summary>How many random starts on the whole cohort would cost as much as a cell's derived ones.</summary>
    private double ExpectedStarts(Cell cell) =>
        mode switch
        {
            not ExchangeMode.OnSample when !race.IsFull(cell) => 4,
            ExchangeMode.None => 0,
            ExchangeMode.AfterSample => 2,
            ExchangeMode.OnSample => 7 * cell.Classes * WorkItem.SampleCost,
            _ => (rivals.AreKeptIn(cell) ? 14 : 7) * cell.Classes,
        };
}
