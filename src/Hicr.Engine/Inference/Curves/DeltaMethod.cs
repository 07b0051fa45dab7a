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
    public const double Step = 1e-4;

    // A column with no more than this share of its variance left is determined by the earlier ones.
    private const double LeastPivotShare = 1e-14;

    // Work is cut by this and never by the number of threads, so that sums are always taken in the same order.
    private const int PointsPerBatch = 8;

    /// <summary>The variances of several groups' values, as [group][value].</summary>
    /// <param name="fitted">A fit that has a covariance.</param>
    /// <param name="groups">How many groups there are.</param>
    /// <param name="valuesAt">A group's values at a point. It is called from several threads.</param>
    /// <param name="cores">They get one task for each group and batch of perturbed points.</param>
    /// <param name="stratum">The one stratum that everybody is in, if there is such a one.</param>
    public static double[][] Variances(
        FittedModel fitted,
        int groups,
        Func<double[], int, double[]> valuesAt,
        Cores cores,
        int? stratum = null
    )
    {
        double[][][] batches = [.. PerturbedPoints(fitted, stratum).Chunk(PointsPerBatch)];
        var centres = cores.Map(groups, group => valuesAt(fitted.Point, group));
        var parts = cores.Map(groups * batches.Length, VariancesOfTask);

        var variances = Array.ConvertAll(centres, centre => new double[centre.Length]);
        for (var task = 0; task < parts.Length; task++)
            Vectors.AddScaled(parts[task], 1, variances[task / batches.Length]);
        return variances;

        double[] VariancesOfTask(int task)
        {
            var (group, batch) = Math.DivRem(task, batches.Length);
            var part = new double[centres[group].Length];
            foreach (var point in batches[batch])
                AddVariance(centres[group], valuesAt(point, group), part);
            return part;
        }
    }

    /// <summary>The fitted point moved a step along each column; none if the fit has no covariance.</summary>
    /// <remarks>For the people of one stratum, the rates of the others need no columns.</remarks>
    public static double[][] PerturbedPoints(FittedModel fitted, int? stratum = null)
    {
        if (fitted.Covariance is null)
            return [];

        var layout = fitted.Model.Layout;
        int[] places = stratum is null ? [.. Enumerable.Range(0, layout.Size)] : layout.PlacesFor(stratum.Value);
        var covariance = Array.ConvertAll(places, place => Vectors.Pick(fitted.Covariance.Matrix[place], places));
        var factor = Cholesky.DroppingSmallPivots(covariance, j => LeastPivotShare * covariance[j][j]);
        List<double[]> points = [];
        for (var j = 0; j < covariance.Length; j++)
        {
            if (factor.IsDropped(j))
                continue;

            double[] point = [.. fitted.Point];
            foreach (var (place, change) in places.Zip(factor.Column(j)))
                point[place] += change * Step;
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
