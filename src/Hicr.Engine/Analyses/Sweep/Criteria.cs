namespace Hicr.Engine.Analyses.Sweep;

internal static class Criteria
{
    public static string Label(this Criterion criterion) => criterion.Pick("Ψ", "AIC", "BIC");

    public static T Pick<T>(this Criterion criterion, T psi, T aic, T bic) =>
        criterion switch
        {
            Criterion.Aic => aic,
            Criterion.Bic => bic,
            _ => psi,
        };
}
