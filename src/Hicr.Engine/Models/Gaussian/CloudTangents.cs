using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Quadrature;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>
/// The derivatives of one person's <see cref="CloudMeans"/>. A band needs the person's curves again for each of dozens
/// of parameters, but those act only through the few means and covariances of u, and through Λ.
/// </summary>
internal sealed class CloudTangents
{
    // Of the forward differences.
    private const double Step = 1e-6;

    private readonly GaussianHazards centre;
    private readonly int risks;
    private readonly int paddedTimes;
    private readonly CloudMeans moved;

    // In each mean of u, and in each entry of K's lower triangle.
    private readonly double[][] byMean;
    private readonly double[][][] byCovariance;

    /// <param name="centre">The hazards at the fitted point.</param>
    public CloudTangents(GaussianHazards centre)
    {
        this.centre = centre;
        risks = centre.Means.Length;
        paddedTimes = centre.Base.PaddedTimes;
        moved = new CloudMeans(risks, paddedTimes);
        byMean = Vectors.Zeros(risks, moved.Values.Length);
        byCovariance = [.. Enumerable.Range(1, risks).Select(entries => Vectors.Zeros(entries, moved.Values.Length))];
    }

    /// <summary>
    /// A step from a singular K spreads the cloud along a new axis by the step's root. In a grid the first-order effect
    /// of that cancels. In random draws it does not quite, and the rest would swamp the derivative.
    /// </summary>
    public static bool ExistFor(int risks) => GaussianCloud.IsGrid(risks);

    /// <summary>Takes the derivatives for the person whom the centre has just evaluated.</summary>
    public void Differentiate()
    {
        for (var r = 0; r < risks; r++)
        {
            double[] means = [.. centre.Means];
            means[r] += Step;
            WriteDifference(means, centre.Covariance, byMean[r]);
            WriteDifference(centre.Means, Widened(r, r), byCovariance[r][r]);

            // K is often singular, and a step in a covariance alone would leave no Gaussian. So the variances move too.
            for (var s = 0; s < r; s++)
            {
                WriteDifference(centre.Means, Widened(r, s), byCovariance[r][s]);
                Vectors.AddScaled(byCovariance[r][r], -1, byCovariance[r][s]);
                Vectors.AddScaled(byCovariance[s][s], -1, byCovariance[r][s]);
            }
        }
    }

    /// <summary>Fills the cloud's means of that person at another point, from its means, covariance and Λ.</summary>
    public void Extrapolate(GaussianHazards near)
    {
        var values = near.Cloud.Values;
        centre.Cloud.Values.CopyTo(values, 0);
        for (var r = 0; r < risks; r++)
        {
            Vectors.AddScaled(byMean[r], near.Means[r] - centre.Means[r], values);
            for (var s = 0; s <= r; s++)
                Vectors.AddScaled(byCovariance[r][s], near.Covariance[r][s] - centre.Covariance[r][s], values);
            AddChangeOfCumulativeHazard(r, near.Base.CumulativeHazards, values);
        }
    }

    /// <summary>S depends on Λ_r·exp(u_r), so log Λ_r acts as u_r's mean does, except on the factor exp(u_r).</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddChangeOfCumulativeHazard(int risk, double[] cumulativeHazards, double[] values)
    {
        var derivatives = byMean[risk];
        var atCentre = centre.Cloud.Values;
        var (events, eventsAlone) = (moved.Events(risk), moved.EventsAlone(risk));
        for (var t = 0; t < paddedTimes; t++)
        {
            var before = centre.Base.CumulativeHazards[risk * paddedTimes + t];
            var share = before > 0 ? cumulativeHazards[risk * paddedTimes + t] / before - 1 : 0;
            for (var i = t; i < values.Length; i += paddedTimes)
                values[i] += share * derivatives[i];
            values[events + t] -= share * atCentre[events + t];
            values[eventsAlone + t] -= share * atCentre[eventsAlone + t];
        }
    }

    /// <summary>K after the same small Gaussian is added to u_r and u_s, or to u_r alone if they are one.</summary>
    private double[][] Widened(int r, int s)
    {
        var covariance = Array.ConvertAll(centre.Covariance, row => row.ToArray());
        covariance[r][r] += Step;
        if (s != r)
        {
            covariance[s][s] += Step;
            covariance[r][s] += Step;
        }
        return covariance;
    }

    private void WriteDifference(double[] means, double[][] covariance, double[] derivatives)
    {
        moved.Compute(means, covariance, centre.Base.CumulativeHazards);
        for (var i = 0; i < derivatives.Length; i++)
            derivatives[i] = (moved.Values[i] - centre.Cloud.Values[i]) / Step;
    }
}
