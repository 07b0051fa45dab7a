using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// The optima that are nearly as good as their cell's best, and the starts to make from them. With many classes these crowd together,
/// their order changes from one set of knots to the next, and the best of all often lies beyond a slightly worse one.
/// </summary>
internal sealed class Rivals(IReadOnlyList<Cell> cells)
{
    /// <summary>How far above the best Ψ a rival may be.</summary>
    public const double Margin = 1;

    private const int FewestClasses = 4,
        MostInCell = 12;

    // Optima of equal Ψ still differ in how much of it is the prior.
    private const double SameLogLikelihood = 0.15;

    private readonly Dictionary<Cell, List<Fit>> seen = cells
        .Where(cell => cell.Classes >= FewestClasses)
        .ToDictionary(cell => cell, _ => new List<Fit>());
    private readonly List<(Cell Cell, Fit Fit)> untried = [];

    public bool AreKeptIn(Cell cell) => seen.ContainsKey(cell);

    /// <summary>Keeps those of a round's fits that are new and among the cell's best few.</summary>
    public void Take(Cell cell, IEnumerable<Fit> fits, Fit best)
    {
        if (!seen.TryGetValue(cell, out var known))
            return;
        foreach (var fit in fits.Where(fit => fit.Psi < best.Psi + Margin).OrderBy(fit => fit.Psi))
        {
            if (known.Exists(other => IsSame(fit, other)) || known.Count(other => other.Psi < fit.Psi) >= MostInCell)
                continue;
            known.Add(fit);
            if (!IsSame(fit, best))
                untried.Add((cell, fit));
        }
    }

    /// <summary>Varies each new rival in its own cell, and carries it to the next knots. A rival is handed out once.</summary>
    public List<(Cell Cell, Cell Source, Fit Fit, Move Move)> NextStarts()
    {
        var starts = (
            from cell in cells
            from rival in untried
            from move in Moves(cell, rival.Cell)
            select (cell, rival.Cell, rival.Fit, move)
        ).ToList();
        untried.Clear();
        return starts;
    }

    private static bool IsSame(Fit one, Fit other) =>
        Math.Abs(one.Psi - other.Psi) < SweepPlan.SamePsi
        && Math.Abs(one.LogLikelihood - other.LogLikelihood) < SameLogLikelihood;

    private IEnumerable<Move> Moves(Cell cell, Cell source)
    {
        if (cell == source)
            return [.. Move.Repeat(MoveKind.Shake, cell.Classes), .. Move.Repeat(MoveKind.Split, cell.Classes)];
        var isNext =
            cell with { Knots = source.Knots } == source
            && !cells.Any(other => (other.Knots - cell.Knots) * (other.Knots - source.Knots) < 0);
        return Move.Repeat(MoveKind.Keep, isNext ? 1 : 0);
    }
}
