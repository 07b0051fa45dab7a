using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>A start to make in <paramref name="Cell"/>, by a move from a fit in <paramref name="Source"/>.</summary>
internal sealed record RivalStart(Cell Cell, Cell Source, Fit Fit, Move Move);

/// <summary>
/// The optima that are nearly as good as their cell's best, and the starts to make from them. With many classes these
/// crowd together, their order changes from one set of knots to the next, and the best of all often lies beyond a
/// slightly worse one.
/// </summary>
internal sealed class Rivals(IReadOnlyList<Cell> cells, Race race)
{
    /// <summary>How far above the best Ψ a rival may be.</summary>
    public const double Margin = 1;

    private const int FewestClasses = 4;
    private const int MostInCell = 12;

    // Optima of equal Ψ can still be told apart by how much of it is the prior.
    private const double SameLogLikelihood = 0.15;

    private readonly Dictionary<Cell, List<Fit>> seen = cells
        .Where(cell => cell.Classes >= FewestClasses)
        .ToDictionary(cell => cell, _ => new List<Fit>());
    private readonly List<(Cell Cell, Fit Fit)> untried = [];

    public bool AreKeptIn(Cell cell) => seen.ContainsKey(cell) && race.Contends(cell);

    /// <summary>Keeps those of the fits that are new and among the cell's best few.</summary>
    public void Take(Cell cell, IEnumerable<Fit> fits, Fit best)
    {
        if (!AreKeptIn(cell))
            return;

        var known = seen[cell];
        foreach (var fit in fits.Where(fit => fit.Psi < best.Psi + Margin).OrderBy(fit => fit.Psi))
        {
            var isKnown = known.Exists(other => AreSame(fit, other));
            var betterOnes = known.Count(other => other.Psi < fit.Psi);
            if (isKnown || betterOnes >= MostInCell)
                continue;

            known.Add(fit);
            if (!AreSame(fit, best))
                untried.Add((cell, fit));
        }
    }

    /// <summary>
    /// Varies each new rival in its own cell, and carries it to the next knots. Each is handed out once.
    /// </summary>
    public List<RivalStart> NextStarts()
    {
        List<RivalStart> starts = [];
        foreach (var cell in cells.Where(race.Contends))
        {
            foreach (var (source, fit) in untried)
                starts.AddRange(Moves(cell, source).Select(move => new RivalStart(cell, source, fit, move)));
        }
        untried.Clear();
        return starts;
    }

    private static bool AreSame(Fit first, Fit second) =>
        Optima.AreSame(first, second) && Math.Abs(first.LogLikelihood - second.LogLikelihood) < SameLogLikelihood;

    private List<Move> Moves(Cell cell, Cell source)
    {
        if (cell == source)
            return [.. Move.Repeat(MoveKind.Shake, cell.Classes), .. Move.Repeat(MoveKind.Split, cell.Classes)];
        return HaveAdjacentKnots(cell, source) ? [new Move(MoveKind.Keep, 0)] : [];
    }

    /// <summary>Whether two cells differ only in K, and the grid has no K between theirs.</summary>
    private bool HaveAdjacentKnots(Cell first, Cell second)
    {
        if (first with { Knots = second.Knots } != second)
            return false;

        var fewer = Math.Min(first.Knots, second.Knots);
        var more = Math.Max(first.Knots, second.Knots);
        return !cells.Any(other => other.Knots > fewer && other.Knots < more);
    }
}
