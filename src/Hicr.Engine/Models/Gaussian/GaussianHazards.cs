using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Quadrature;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>
/// A person's curves as means over a cloud of log relative hazards u. Survival is the mean of
/// S = exp(−Σ_r Λ_r·exp(u_r)), and a risk's density is the mean of λ_r·exp(u_r)·S. The crude curves take all risks
/// together, and the decontaminated ones take each alone.
/// </summary>
internal sealed unsafe class GaussianHazards : PersonHazards
{
    // The covariance is often singular. Its pivots are raised to this share of the diagonal, plus a trace.
    private const double LeastPivotShare = 1e-13;
    private const double LeastPivot = 1e-30;

    private readonly double[] point;
    private readonly int risks;
    private readonly int[][] hazardForms;
    private readonly int[][][] loadingForms;
    private readonly GaussianCloud oneRiskCloud;
    private readonly GaussianCloud allRisksCloud;

    // For the person in hand: the mean of u, each risk's loadings, and the lower triangle of u's covariance K.
    private readonly double[] means;
    private readonly double[][] loadings;
    private readonly double[][] covariance;

    // u as [point of the cloud][risk], with room to read the last values as a whole vector.
    private readonly double[] logRelativeHazards;

    // Rows over the times, padded to whole vectors: the means of S and then of each exp(u_r)·S.
    private readonly int paddedTimes;

    private readonly double[] sums;

    public GaussianHazards(GaussianFamily model, double[] point, double[] times)
        : base(model.Layout, point, times)
    {
        this.point = point;
        risks = model.Shape.Risks;
        hazardForms = model.Layout.Forms[..risks];
        oneRiskCloud = GaussianCloud.InDimensions(1);
        allRisksCloud = GaussianCloud.InDimensions(risks);

        means = new double[risks];
        covariance = Vectors.Zeros(risks, risks);
        var cloudValues = Math.Max(allRisksCloud.Weights.Length * risks, oneRiskCloud.Weights.Length);
        logRelativeHazards = new double[Lanes.Padded(cloudValues)];

        paddedTimes = Base.PaddedTimes;
        sums = new double[(1 + risks) * paddedTimes];

        loadingForms = new int[risks][][];
        loadings = new double[risks][];
        for (var r = 0; r < risks; r++)
        {
            loadingForms[r] = model.Loadings(model.SpreadForms, r);
            loadings[r] = new double[loadingForms[r].Length];
        }
    }

    protected override void FillCurves(ReadOnlySpan<double> z)
    {
        FindMeansAndCovariance(z);
        for (var r = 0; r < risks; r++)
            FillDecontaminatedCurves(r);
        FillCrudeCurves();
    }

    private void FindMeansAndCovariance(ReadOnlySpan<double> z)
    {
        for (var r = 0; r < risks; r++)
        {
            means[r] = Layout.Evaluate(point, hazardForms[r], z);
            for (var column = 0; column < loadings[r].Length; column++)
                loadings[r][column] = Layout.Evaluate(point, loadingForms[r][column], z);
            for (var s = 0; s <= r; s++)
                covariance[r][s] = Vectors.Dot(loadings[s], loadings[r]);
        }
    }

    private void FillDecontaminatedCurves(int risk)
    {
        var deviation = Math.Sqrt(covariance[risk][risk]);
        for (var q = 0; q < oneRiskCloud.Weights.Length; q++)
            logRelativeHazards[q] = means[risk] + deviation * oneRiskCloud.Points[q][0];
        Average(oneRiskCloud.Weights, risk, riskCount: 1, DecontaminatedSurvival[risk], DecontaminatedDensity);
    }

    private void FillCrudeCurves()
    {
        // u = mean + L·x, where L·Lᵀ = K and x is a point of the standard cloud.
        var factor = Cholesky.RaisingSmallPivots(covariance, r => LeastPivotShare * covariance[r][r] + LeastPivot);
        for (var q = 0; q < allRisksCloud.Weights.Length; q++)
        {
            for (var r = 0; r < risks; r++)
                logRelativeHazards[q * risks + r] = means[r] + Vectors.Dot(factor.Row(r), allRisksCloud.Points[q]);
        }
        Average(allRisksCloud.Weights, firstRisk: 0, risks, Survival, EventDensity);
    }

    /// <summary>Fills in the survival of a run of risks, and the density of each.</summary>
    private void Average(double[] weights, int firstRisk, int riskCount, double[] survival, double[][] densities)
    {
        if (Lanes.WidestBits > 128)
            SumOverCloud<Lanes256>(weights, firstRisk, riskCount);
        else
            SumOverCloud<Lanes128>(weights, firstRisk, riskCount);

        for (var t = 0; t < survival.Length; t++)
        {
            survival[t] = Math.Min(sums[t], 1);
            for (var r = 0; r < riskCount; r++)
            {
                var baseHazard = Base.Hazards[Base.Row(latentClass: 0, firstRisk + r) + t];
                densities[firstRisk + r][t] = sums[(1 + r) * paddedTimes + t] * baseHazard;
            }
        }
    }

    /// <summary>Fills the sums. It overwrites the log relative hazards with their exponentials.</summary>
    [MethodImpl(Lanes.Hot)]
    private void SumOverCloud<T>(double[] weights, int firstRisk, int riskCount)
        where T : struct, ILanes<T>
    {
        Debug.Assert(firstRisk + riskCount <= risks);
        Debug.Assert(Lanes.Padded(weights.Length * riskCount) <= logRelativeHazards.Length);
        Array.Clear(sums);
        fixed (double* cloud = logRelativeHazards)
        fixed (double* allCumulative = Base.CumulativeHazards)
        fixed (double* totals = sums)
        {
            for (var i = 0; i < weights.Length * riskCount; i += Lanes.Count)
                Lanes.Exp(T.Load(cloud + i)).Store(cloud + i);

            var cumulative = allCumulative + firstRisk * paddedTimes;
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
