using System.Globalization;
using System.Text.RegularExpressions;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;

namespace Hicr.Seed.Presenting;

/// <summary>
/// The lowest Ψ that a search has found in each cell. It counts only what can be compared from cell to cell: optima
/// without shape terms, on the whole cohort and its first imputation, as this version of hicr computes them.
/// </summary>
internal sealed partial class LowestPsi
{
    private readonly Dictionary<Cell, double> byCell = [];

    /// <summary>The cells lack the jump, which is the same in all.</summary>
    public IReadOnlyDictionary<Cell, double> ByCell => byCell;

    /// <summary>Whether some results were passed over because they saw only a sample.</summary>
    public bool HasSeenSample { get; private set; }

    public void Take(IEnumerable<ItemResult> results)
    {
        foreach (var result in results)
        {
            // The result of another revision is not an Optimum, since its finding is never read.
            if (result.Finding is not Optimum { Fit.Psi: var psi } || !double.IsFinite(psi))
                continue;

            HasSeenSample |= result.Key.EndsWith("/sample", StringComparison.Ordinal);
            if (CellOf(result.Key) is { } cell)
                byCell[cell] = Math.Min(psi, byCell.GetValueOrDefault(cell, psi));
        }
    }

    /// <summary>A journal has only an item's key, so its cell is read from that. Null if it does not count.</summary>
    private static Cell? CellOf(string key)
    {
        var match = PlainSearchKey().Match(key);
        if (!match.Success)
            return null;

        return new Cell(
            match.Groups["model"].Value,
            Enum.Parse<Baseline>(match.Groups["baseline"].Value, ignoreCase: true),
            int.Parse(match.Groups["classes"].Value, CultureInfo.InvariantCulture),
            int.Parse(match.Groups["knots"].Value, CultureInfo.InvariantCulture)
        );
    }

    // Shape terms would stand before "start" or "from", and a sample or an imputation after the last number.
    [GeneratedRegex(
        @"^\d+/(?<model>[^/]+)/(?<baseline>[^/]+)/L(?<classes>\d+)/K(?<knots>\d+)(/jump[^/]+)?/(start|from/.+)/\d+$"
    )]
    private static partial Regex PlainSearchKey();
}
