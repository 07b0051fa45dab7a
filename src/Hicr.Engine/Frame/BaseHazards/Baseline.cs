namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>The family of basis functions that a base hazard is built from.</summary>
internal enum Baseline
{
    /// <summary>Gaussian bumps at evenly spaced times: <see cref="EvenBasis"/>.</summary>
    Even,

    /// <summary>Hat functions at quantiles of the event times: <see cref="QuantileBasis"/>.</summary>
    Quantile,
}
