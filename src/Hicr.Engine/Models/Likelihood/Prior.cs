namespace Hicr.Engine.Models.Likelihood;

/// <summary>Unit Gaussian priors on the coefficients, or none for maximum likelihood.</summary>
internal enum Prior
{
    Gaussian,
    None,
}
