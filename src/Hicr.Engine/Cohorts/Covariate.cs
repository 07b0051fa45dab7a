namespace Hicr.Engine.Cohorts;

/// <summary>One column of the design, with the mean and population standard deviation that standardise it.</summary>
internal sealed record Covariate(string Name, double Mean, double Sd)
{
    public double Standardise(double value) => (value - Mean) / Sd;
}
