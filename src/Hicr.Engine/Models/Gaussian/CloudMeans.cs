using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Quadrature;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>
/// Means over a Gaussian cloud of log relative hazards u, at fixed times: of S = exp(−Σ_r Λ_r·exp(u_r)) and of each
/// exp(u_r)·S. They are taken for all risks together, and for each alone. Each is a row over the times.
/// </summary>
internal sealed unsafe class CloudMeans
{
    // The covariance is often singular. Its pivots are raised to this share of the diagonal, plus a trace.
    private const double LeastPivotShare = 1e-13;
    private const double LeastPivot = 1e-30;

    private readonly int risks;
    private readonly int paddedTimes;
    private readonly GaussianCloud oneRiskCloud;
    private readonly GaussianCloud allRisksCloud;

    // u as [point of the cloud][risk], with room to read the last values as a whole vector.
    private readonly double[] logRelativeHazards;

    public CloudMeans(int risks, int paddedTimes)
    {
        this.risks = risks;
        this.paddedTimes = paddedTimes;
        oneRiskCloud = GaussianCloud.InDimensions(1);
        allRisksCloud = GaussianCloud.InDimensions(risks);
        var cloudValues = Math.Max(allRisksCloud.Weights.Length * risks, oneRiskCloud.Weights.Length);
        logRelativeHazards = new double[Lanes.Padded(cloudValues)];
        Values = new double[(1 + 3 * risks) * paddedTimes];
    }

    /// <summary>All the rows. The first is S of all risks together.</summary>
    public double[] Values { get; }

    /// <summary>Where the row of exp(u_r)·S begins, for all risks together.</summary>
    public int Events(int risk) => (1 + risk) * paddedTimes;

    /// <summary>Where the row of S begins, for a risk alone.</summary>
    public int SurvivalAlone(int risk) => (1 + risks + 2 * risk) * paddedTimes;

    /// <summary>Where the row of exp(u_r)·S begins, for a risk alone.</summary>
    public int EventsAlone(int risk) => SurvivalAlone(risk) + paddedTimes;

    /// <param name="means">Those of u.</param>
    /// <param name="covariance">The lower triangle of u's covariance K.</param>
    /// <param name="cumulativeHazards">Λ, a row for each risk.</param>
    public void Compute(double[] means, double[][] covariance, double[] cumulativeHazards)
    {
        Array.Clear(Values);
        for (var r = 0; r < risks; r++)
        {
            var deviation = Math.Sqrt(covariance[r][r]);
            for (var q = 0; q < oneRiskCloud.Weights.Length; q++)
                logRelativeHazards[q] = means[r] + deviation * oneRiskCloud.Points[q][0];
            Sum(oneRiskCloud.Weights, 1, cumulativeHazards.AsSpan(r * paddedTimes), Values.AsSpan(SurvivalAlone(r)));
        }

        // u = mean + L·x, where L·Lᵀ = K and x is a point of the standard cloud.
        var factor = Cholesky.RaisingSmallPivots(covariance, r => LeastPivotShare * covariance[r][r] + LeastPivot);
        for (var q = 0; q < allRisksCloud.Weights.Length; q++)
        {
            for (var r = 0; r < risks; r++)
                logRelativeHazards[q * risks + r] = means[r] + Vectors.Dot(factor.Row(r), allRisksCloud.Points[q]);
        }
        Sum(allRisksCloud.Weights, risks, cumulativeHazards, Values);
    }

    private void Sum(double[] weights, int riskCount, Span<double> cumulativeHazards, Span<double> sums)
    {
        if (Lanes.WidestBits > 128)
            Sum<Lanes256>(weights, riskCount, cumulativeHazards, sums);
        else
            Sum<Lanes128>(weights, riskCount, cumulativeHazards, sums);
    }

    /// <summary>Adds up S and each exp(u_r)·S of a run of risks. It overwrites u with its exponential.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Sum<T>(double[] weights, int riskCount, Span<double> cumulativeHazards, Span<double> sums)
        where T : struct, ILanes<T>
    {
        Debug.Assert(riskCount * paddedTimes <= cumulativeHazards.Length);
        Debug.Assert((1 + riskCount) * paddedTimes <= sums.Length);
        Debug.Assert(Lanes.Padded(weights.Length * riskCount) <= logRelativeHazards.Length);
        fixed (double* cloud = logRelativeHazards)
        fixed (double* cumulative = cumulativeHazards)
        fixed (double* totals = sums)
        {
            for (var i = 0; i < weights.Length * riskCount; i += Lanes.Count)
                Lanes.Exp(T.Load(cloud + i)).Store(cloud + i);

            var relative = cloud;
            for (var q = 0; q < weights.Length; q++, relative += riskCount)
            {
                for (var t = 0; t < paddedTimes; t += Lanes.Count)
                {
                    T exponent = default;
                    for (var r = 0; r < riskCount; r++)
                        exponent = T.Fma(T.Broadcast(-relative[r]), T.Load(cumulative + r * paddedTimes + t), exponent);

                    var weightedSurvival = T.Broadcast(weights[q]) * Lanes.Exp(exponent);
                    Lanes.Add(totals + t, weightedSurvival);
                    for (var r = 0; r < riskCount; r++)
                    {
                        var total = totals + (1 + r) * paddedTimes + t;
                        Lanes.AddProduct(total, T.Broadcast(relative[r]), weightedSurvival);
                    }
                }
            }
        }
    }
}
