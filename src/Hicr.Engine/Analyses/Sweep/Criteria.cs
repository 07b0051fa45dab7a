using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The score by which the winner is chosen. Lower is better in each.</summary>
internal enum Criterion
{
    Psi,
    Aic,
    Bic,
}

/// <summary>What depends on the criterion.</summary>
internal static class Criteria
{
    /// <summary>Up to this gap in Ψ, the data do not tell two models apart.</summary>
    public const double LargestUnsettledGap = 2;

    // A later cell must win by more than rounding, since two cells can hold the very same model.
    private const double LeastLead = 1e-6;

    /// <summary>A fit's score, on a cohort of so many rows.</summary>
    public static double Score(this Criterion criterion, Fit fit, int rows)
    {
        var deviance = -2 * fit.LogLikelihood;
        return criterion.Pick(fit.Psi, 2 * fit.Point.Length + deviance, fit.Point.Length * Math.Log(rows) + deviance);
    }

    /// <summary>AIC and BIC count the log likelihood twice, so the same evidence gives them twice Ψ's gap.</summary>
    public static double InPsi(this Criterion criterion, double gap) => criterion == Criterion.Psi ? gap : gap / 2;

    /// <summary>The first of the fits with the lowest score.</summary>
    public static CellFit Choose(this Criterion criterion, IReadOnlyList<CellFit> fits)
    {
        var winner = fits[0];
        foreach (var fit in fits)
        {
            if (fit.Score(criterion) < Ranking.NaNLast(winner.Score(criterion)) - LeastLead)
                winner = fit;
        }

        return winner;
    }

    public static string Label(this Criterion criterion) => criterion.Pick("Ψ", "AIC", "BIC");

    /// <summary>The one of three values that belongs to the criterion.</summary>
    public static T Pick<T>(this Criterion criterion, T psi, T aic, T bic) =>
        criterion switch
        {
            Criterion.Aic => aic,
            Criterion.Bic => bic,
            _ => psi,
        };
}
