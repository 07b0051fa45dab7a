using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>
/// The delta method: a function f of the parameters has the variance ∇fᵀ·C·∇f. With the Cholesky factor C = L·Lᵀ that
/// is Σ_j (∇f·L_j)², so one forward difference along each column L_j gives it, and no gradient is kept.
/// </summary>
internal static class DeltaMethod
{
    // In standard deviations, since that is how long a column of L is.
    private const double Step = 1e-4;

    // A column with no more than this share of its variance left is determined by the earlier ones.
    private const double LeastPivotShare = 1e-14;

    /// <summary>The fitted point moved a step along each column; none if the fit has no covariance.</summary>
    public static double[][] PerturbedPoints(FittedModel fitted)
    {
        if (fitted.Covariance is null)
            return [];

        var covariance = fitted.Covariance.Matrix;
        var factor = Cholesky.DroppingSmallPivots(covariance, j => LeastPivotShare * covariance[j][j]);
        List<double[]> points = [];
        for (var j = 0; j < covariance.Length; j++)
        {
            if (factor.IsDropped(j))
                continue;

            double[] point = [.. fitted.Point];
            Vectors.AddScaled(factor.Column(j), Step, point);
            points.Add(point);
        }
        return [.. points];
    }

    /// <summary>Adds one column's (∇f·L_j)², from the values of f at the fitted point and at a perturbed one.</summary>
    public static void AddVariance(double[] centre, double[] perturbed, double[] variances)
    {
        for (var i = 0; i < variances.Length; i++)
        {
            var difference = perturbed[i] - centre[i];
            variances[i] += difference * difference / (Step * Step);
        }
    }
}
