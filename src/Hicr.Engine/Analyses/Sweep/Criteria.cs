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
