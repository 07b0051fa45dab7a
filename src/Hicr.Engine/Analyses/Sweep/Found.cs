using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// A cell's best fit before polishing, its independent random starts, and how many of those led to it.
/// </summary>
internal sealed record Found(Cell Cell, Fit Best, int Restarts, int RestartsAtBest)
{
    /// <summary>Ψ as a key for sorting.</summary>
    public double Rank => Optima.Rank(Best);

    /// <summary>The criterion's score, as a key for sorting.</summary>
    public double Score(Criterion criterion, int rows) => Ranking.NaNLast(criterion.Score(Best, rows));

    /// <summary>Whether the other is of the same model, with as many classes.</summary>
    public bool IsPeerOf(Found other) => other.Cell.Model == Cell.Model && other.Cell.Classes == Cell.Classes;

    /// <summary>This fit as a start in a cell with as many classes, and other knots or terms.</summary>
    public DerivedItem CarryTo(Cell cell) => new(cell, Cell, Best.Point, new Move(MoveKind.Keep, 0).Variant);

    /// <summary>The starts that this fit gives a cell with as many classes, or with one more.</summary>
    public IEnumerable<DerivedItem> StartsFor(Cell cell)
    {
        if (cell.Classes == Cell.Classes)
            return [CarryTo(cell)];
        if (cell.Classes != Cell.Classes + 1)
            return [];
        return Move.Additions(Cell.Classes).Select(move => CarryTo(cell) with { Variant = move.Variant });
    }
}
