namespace Hicr.Engine.Frame.Cohorts;

/// <summary>One column of the design, with the mean and population standard deviation that standardise it.</summary>
internal sealed record Covariate(string Name, double Mean, double Sd)
{
    /// <summary>The name of the intercept among a class's coefficients. No column may have it.</summary>
    public const string Frailty = "(frailty)";

    public double Standardise(double value) => (value - Mean) / Sd;
}
