using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Shapes;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// Adds, widens, narrows and drops shape terms in one cell until Ψ stops falling. Several chains may do so side by
/// side, each from a fit of its own.
/// </summary>
/// <param name="starts">Where the chains begin.</param>
/// <param name="shapes">What --shapes was given.</param>
/// <param name="results">The results by their keys, to which the caller adds between stages.</param>
internal sealed class Stepwise(
    IReadOnlyList<Found> starts,
    string shapes,
    IReadOnlyDictionary<string, ItemResult> results
)
{
    public const string StageName = "shape terms";

    // More than a descent leaves undone, so that no chain goes round in circles.
    private const double LeastGain = 1e-3;

    private readonly List<Found> ends = [];

    /// <summary>
    /// How many the cohort has. Changes are proposed from the first, and judged by the mean Ψ of all.
    /// </summary>
    public int Imputations { get; init; } = 1;

    /// <summary>The best end of any chain, once the stages have been run.</summary>
    public Found Best => ends.MinBy(Standard)!;

    /// <param name="laterCost">The cost of what follows, for progress.</param>
    public IEnumerable<Stage> Stages(double laterCost)
    {
        List<Found> chains = [.. starts];
        while (chains.Count > 0)
        {
            yield return new Stage(StageName, [.. chains.Select(Ranking)], laterCost);
            yield return new Stage(StageName, [.. chains.SelectMany(Refits)], laterCost);

            if (Imputations > 1)
            {
                var fits = chains.Concat(chains.SelectMany(Refits).Select(Outcome));
                yield return new Stage(StageName, [.. fits.SelectMany(InFurtherImputations)], laterCost);
            }

            List<Found> next = [];
            foreach (var chain in chains)
            {
                var best = Refits(chain).Select(Outcome).MinBy(Standard);
                if (best is not null && Standard(best) < Standard(chain) - LeastGain)
                    next.Add(best);
                else
                    ends.Add(chain);
            }

            // Chains that have met go on as one.
            chains = [.. next.OrderBy(Standard).DistinctBy(chain => chain.Cell)];
        }
    }

    /// <summary>
    /// The Ψ that a change must beat. Terms that the user named beat their absence whatever they give.
    /// </summary>
    private double Standard(Found found)
    {
        if (found.Cell.Terms.IsEmpty && ShapeList.NamesTerms(shapes))
            return double.PositiveInfinity;

        var fits = InFurtherImputations(found).Select(item => item.FindingIn(results).Fit).Prepend(found.Best);
        return fits.Average(Optima.Rank);
    }

    private IEnumerable<DerivedItem> InFurtherImputations(Found found) =>
        Enumerable.Range(1, Imputations - 1).Select(m => found.CarryTo(found.Cell) with { Imputation = m });

    private TermItem Ranking(Found chain) => new(chain.Cell, chain.Best.Point, shapes);

    private IEnumerable<DerivedItem> Refits(Found chain)
    {
        // A change that loses in the first imputation may still win on the mean.
        var bar = Imputations > 1 ? double.PositiveInfinity : Math.Round(Standard(chain), 2) + Optima.SamePsi;
        foreach (var terms in Ranking(chain).FindingIn(results).Sets)
            yield return chain.CarryTo(chain.Cell with { Terms = terms }) with
            {
                Bar = bar,
            };
    }

    private Found Outcome(DerivedItem refit) => new(refit.Cell, refit.FindingIn(results).Fit, 0, 0);
}
