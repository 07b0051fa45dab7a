using System.Runtime.CompilerServices;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Quadrature;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>A person's curves as means over a cloud of log hazards: in all risks for the crude ones, and in one for the decontaminated.</summary>
internal sealed unsafe class GaussianHazards : PersonHazards
{
    private const int W = Lanes.Count;
    private readonly double[] point,
        means,
        relative,
        sums;
    private readonly int[][] hazardForms;
    private readonly int[][][] loadingForms;
    private readonly double[][] loadings,
        covariance;
    private readonly GaussianCloud line = GaussianCloud.InDimensions(1),
        space;
    private readonly int risks,
        padded;

    // Λ as [risk][time], with the times padded to whole vectors.
    private readonly double[] cumulative;

    public GaussianHazards(GaussianFamily model, double[] point, double[] times)
        : base(model.Layout, point, times)
    {
        (this.point, risks, padded) = (point, model.Shape.Risks, (times.Length + W - 1) / W * W);
        space = GaussianCloud.InDimensions(risks);
        hazardForms = model.Layout.Forms[..risks];
        loadingForms = [.. Enumerable.Range(0, risks).Select(r => model.Loadings(model.Layout.Forms[risks..], r))];
        loadings = Array.ConvertAll(loadingForms, forms => new double[forms.Length]);
        covariance = Vectors.Zeros(risks, risks);
        (means, sums, cumulative) = (new double[risks], new double[(risks + 1) * padded], new double[risks * padded]);
        relative = new double[space.Weights.Length * risks + line.Weights.Length + W];
        for (var r = 0; r < risks; r++)
            BaseCumulativeHazard[0][r].CopyTo(cumulative, r * padded);
    }

    public override void Evaluate(ReadOnlySpan<double> z)
    {
        for (var r = 0; r < risks; r++)
        {
            means[r] = Layout.Evaluate(point, hazardForms[r], z);
            for (var c = 0; c < loadings[r].Length; c++)
                loadings[r][c] = Layout.Evaluate(point, loadingForms[r][c], z);
            for (var s = 0; s <= r; s++)
                covariance[r][s] = Vectors.Dot(loadings[s], loadings[r]);
            var deviation = Math.Sqrt(covariance[r][r]);
            for (var q = 0; q < line.Weights.Length; q++)
                relative[q] = means[r] + deviation * line.Points[q][0];
            Average(line.Weights, r, 1, DecontaminatedSurvival[r], DecontaminatedDensity);
        }

        // K is often singular.
        var factor = Cholesky.RaisingSmallPivots(covariance, r => 1e-13 * covariance[r][r] + 1e-30);
        for (var q = 0; q < space.Weights.Length; q++)
        {
            for (var r = 0; r < risks; r++)
                relative[q * risks + r] = means[r] + Vectors.Dot(factor.Row(r), space.Points[q]);
        }

        Average(space.Weights, 0, risks, Survival, EventDensity);
    }

    private void Average(double[] weights, int firstRisk, int count, double[] survival, double[][] densities)
    {
        if (Lanes.WidestBits > 128)
            Accumulate<Lanes256>(weights, firstRisk, count);
        else
            Accumulate<Lanes128>(weights, firstRisk, count);
        for (var t = 0; t < survival.Length; t++)
        {
            survival[t] = Math.Min(sums[t], 1);
            for (var r = 0; r < count; r++)
                densities[firstRisk + r][t] = sums[(r + 1) * padded + t] * BaseHazard[0][firstRisk + r][t];
        }
    }

    /// <summary>From the points' log relative hazards, sums their survival, and their survival times each relative hazard.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Accumulate<T>(double[] weights, int firstRisk, int count)
        where T : struct, ILanes<T>
    {
        Array.Clear(sums);
        fixed (
            double* hazards = relative,
                allExposures = cumulative,
                totals = sums
        )
        {
            for (var i = 0; i < weights.Length * count; i += W)
                Lanes.Exp(T.Load(hazards + i)).Store(hazards + i);
            double* exposures = allExposures + firstRisk * padded,
                own = hazards;
            for (var q = 0; q < weights.Length; q++, own += count)
            {
                for (var t = 0; t < padded; t += W)
                {
                    T exponent = default;
                    for (var r = 0; r < count; r++)
                        exponent = T.Fma(T.Broadcast(-own[r]), T.Load(exposures + r * padded + t), exponent);
                    var share = T.Broadcast(weights[q]) * Lanes.Exp(exponent);
                    (T.Load(totals + t) + share).Store(totals + t);
                    for (var r = 0; r < count; r++)
                        T.Fma(T.Broadcast(own[r]), share, T.Load(totals + (r + 1) * padded + t))
                            .Store(totals + (r + 1) * padded + t);
                }
            }
        }
    }
}
