using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.LinearAlgebra;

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
    /// <summary>How each coefficient's variance divides within and between imputations; null without them.</summary>
    public Pooled[]? Pooling { get; init; }

    /// <summary>Rubin's rules, as R's mice applies them to a Cox model with so many events.</summary>
    public static Regression Pool(IReadOnlyList<Regression> fits, int events)
    {
        if (fits is [var only])
            return only;

        double[][] betas = [.. fits.Select(fit => fit.Beta)];
        var beta = Vectors.Mean(betas);
        var covariance = Vectors.Mean([.. fits.Select(fit => fit.Covariance)]);
        var pooling = new Pooled[beta.Length];
        var flags = new NoEstimate?[beta.Length];
        for (var j = 0; j < beta.Length; j++)
        {
            var completeDegrees = Math.Max(1, events - beta.Length);
            pooling[j] = Pooled.FromEstimates([.. betas.Select(own => own[j])], covariance[j][j], completeDegrees);
            flags[j] = fits.Select(fit => fit.Flags[j]).FirstOrDefault(flag => flag is not null);
        }

        Vectors.AddScaled(Pooled.BetweenMatrix(betas), 1, covariance);
        return new Regression(beta, covariance, flags) { Pooling = pooling };
    }

    public double StandardError(int term) => Math.Sqrt(Covariance[term][term]);
}
