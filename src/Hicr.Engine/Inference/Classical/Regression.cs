namespace Hicr.Engine.Inference.Classical;

/// <summary>Why a coefficient has no value.</summary>
internal enum NoEstimate
{
    PlusInfinity,
    MinusInfinity,
    NotEstimable,
}

/// <summary>The maximum of a partial likelihood.</summary>
/// <param name="Beta">The log hazard ratios, per standard deviation of each covariate.</param>
/// <param name="Covariance">Their covariance.</param>
/// <param name="Flags">Null for a proper estimate. A flagged β is only where the search stopped.</param>
internal sealed record Regression(double[] Beta, double[][] Covariance, NoEstimate?[] Flags)
{
    public double StandardError(int term) => Math.Sqrt(Covariance[term][term]);
}
