using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>
/// The delta method along the columns of the covariance's Cholesky factor. These directions are independent and one
/// standard deviation long, so a curve's variance is just the sum of its squared slopes along them.
/// </summary>
internal static class DeltaMethod
{
    private const double Step = 1e-4;

    /// <summary>The fitted point moved a little along each direction; none if the fit has no covariance.</summary>
    public static double[][] PerturbedPoints(FittedModel fitted)
    {
        if (fitted.Covariance?.Matrix is not { } covariance)
            return [];
        var root = Cholesky.DroppingSmallPivots(covariance, j => 1e-14 * covariance[j][j]);
        return
        [
            .. Enumerable
                .Range(0, covariance.Length)
                .Where(j => !root.IsDropped(j))
                .Select(j =>
                {
                    double[] point = [.. fitted.Point];
                    Vectors.AddScaled(root.Column(j), Step, point);
                    return point;
                }),
        ];
    }

    /// <summary>Adds one direction's part, from the transformed curves at the fitted point and at the nudged one.</summary>
    public static void AddVariance(double[] centre, double[] nudged, double[] variances)
    {
        for (var i = 0; i < variances.Length; i++)
            variances[i] += (nudged[i] - centre[i]) * (nudged[i] - centre[i]) / (Step * Step);
    }
}
