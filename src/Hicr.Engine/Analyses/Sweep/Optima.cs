using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>Tells optima apart. Their parameters are no guide, since classes can swap labels.</summary>
internal static class Optima
{
    /// <summary>Two optima whose Ψ differ by less than this count as the same.</summary>
    public const double SamePsi = 0.02;

    /// <summary>Ψ as a key for sorting, in which a fit that failed comes last.</summary>
    public static double Rank(Fit fit) => Ranking.NaNLast(fit.Psi);

    public static bool AreSame(Fit first, Fit second) => Math.Abs(first.Psi - second.Psi) < SamePsi;

    /// <summary>One fit for each optimum, the best first.</summary>
    public static List<Fit> Distinct(IEnumerable<Fit> fits)
    {
        List<Fit> distinct = [];
        foreach (var fit in fits.OrderBy(Rank))
        {
            if (distinct.Count == 0 || !AreSame(fit, distinct[^1]))
                distinct.Add(fit);
        }
        return distinct;
    }
}
