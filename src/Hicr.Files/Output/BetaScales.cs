using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Files.Output;

/// <summary>The columns that give β on both scales, since a plain "beta" is on one in each file.</summary>
internal static class BetaScales
{
    public static string[] Header => ["beta_per_unit", "se_per_unit", "beta_per_sd", "se_per_sd"];

    /// <summary>The standard deviation of a term. That of the frailty is 1.</summary>
    public static double SdOf(this DataSummary data, string term) =>
        data.Covariates.FirstOrDefault(covariate => covariate.Name == term)?.Sd ?? 1;
}
