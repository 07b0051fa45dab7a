using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>
/// The covariance C of a model's parameters: the inverse of Ψ's curvature (its Hessian) at the optimum.
/// A parameter held on its bound has a row and column of zeros.
/// </summary>
internal sealed class ParameterCovariance(double[][] matrix)
{
    /// <summary>The standard normal quantile for 95% intervals.</summary>
    public const double Z95 = 1.959963984540054;

    // A parameter whose variance the others inflate by more than this lies along a direction in which Ψ is flat.
    private const double MaxVarianceInflation = 1e8;

    // The step of a numerical derivative, in standard errors.
    private const double RelativeStep = 1e-4;

    public double[][] Matrix => matrix;

    /// <summary>A model's covariance at its optimum, with any rate that is 0 held there.</summary>
    /// <param name="curvature">Ψ's second derivatives.</param>
    /// <param name="model">The model.</param>
    /// <param name="point">The optimum.</param>
    /// <param name="extra">Curvature to add to each parameter, beside the model's own ridge.</param>
    public static ParameterCovariance? FromCurvature(
        double[,] curvature,
        Model model,
        double[] point,
        Func<int, double>? extra = null
    )
    {
        var total = (double[,])curvature.Clone();
        for (var i = 0; i < point.Length; i++)
            total[i, i] += model.Ridge(i) + (extra?.Invoke(i) ?? 0);
        return FromCurvature(total, isHeld: i => i >= model.Layout.FirstRate && point[i] == 0);
    }

    /// <summary>The inverse of the curvature over the free parameters; null unless positive definite.</summary>
    public static ParameterCovariance? FromCurvature(double[,] curvature, Func<int, bool> isHeld)
    {
        var size = curvature.GetLength(0);
        int[] free = [.. Enumerable.Range(0, size).Where(i => !isHeld(i))];
        foreach (var i in free)
        {
            if (curvature[i, i] <= 0 || free.Any(j => !double.IsFinite(curvature[i, j])))
                return null;
        }

        // With a unit diagonal, one threshold tells a flat direction from rounding whatever the parameters' units.
        var scales = Array.ConvertAll(free, i => 1 / Math.Sqrt(curvature[i, i]));
        var scaled = Vectors.Zeros(free.Length, free.Length);
        for (var a = 0; a < free.Length; a++)
        {
            for (var b = 0; b <= a; b++)
                scaled[a][b] = curvature[free[a], free[b]] * (scales[a] * scales[b]);
        }

        if (InverseUnlessFlat(scaled) is not { } inverse)
            return null;

        var covariance = Vectors.Zeros(size, size);
        for (var a = 0; a < free.Length; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                var entry = inverse[a][b] * scales[a] * scales[b];
                covariance[free[a]][free[b]] = entry;
                covariance[free[b]][free[a]] = entry;
            }
        }
        return new ParameterCovariance(covariance);
    }

    /// <summary>
    /// The robust covariance under sampling weights, C·(J + the prior's curvature)·C. Without the prior's part, what
    /// the data leave to the prior would seem to be known exactly.
    /// </summary>
    /// <param name="objective">Ψ, of whose curvature this is the inverse.</param>
    /// <param name="point">Its optimum.</param>
    public ParameterCovariance Sandwich(PsiObjective objective, double[] point) =>
        new(Vectors.Sandwich(matrix, Meat(objective, point)));

    /// <summary>The middle of the <see cref="Sandwich"/>.</summary>
    public static double[][] Meat(PsiObjective objective, double[] point)
    {
        var meat = objective.ScoreProducts(point);
        for (var i = 0; i < point.Length; i++)
            meat[i][i] += PriorCurvature(objective, i);
        return meat;
    }

    /// <summary>The part of a parameter's curvature that does not come from the people.</summary>
    public static double PriorCurvature(PsiObjective objective, int parameter) =>
        objective.Model.Ridge(parameter) + (parameter < objective.Penalised ? 1 : 0);

    public double StandardError(int parameter) => Math.Sqrt(matrix[parameter][parameter]);

    /// <summary>Standard errors of smooth functions f of the parameters, by the delta method: √(∇fᵀ·C·∇f).</summary>
    public double[] StandardErrors(Func<double[], double[]> quantities, double[] point)
    {
        var count = quantities(point).Length;
        var gradients = Vectors.Zeros(count, point.Length);
        for (var i = 0; i < point.Length; i++)
        {
            var step = RelativeStep * Math.Min(StandardError(i), 1);
            if (step == 0)
                continue;

            var above = quantities(Moved(point, i, step));
            var below = quantities(Moved(point, i, -step));
            for (var q = 0; q < count; q++)
                gradients[q][i] = (above[q] - below[q]) / (2 * step);
        }

        return Array.ConvertAll(gradients, gradient => Math.Sqrt(Math.Max(0, Variance(gradient))));
    }

    /// <summary>The inverse of a matrix with a unit diagonal. Its diagonal holds variance inflation factors.</summary>
    private static double[][]? InverseUnlessFlat(double[][] scaled)
    {
        var factor = Cholesky.DroppingSmallPivots(scaled, _ => 0);
        if (factor.FirstDropped is not null)
            return null;

        var inverse = factor.Inverse();
        var isDetermined = Enumerable.Range(0, inverse.Length).All(a => inverse[a][a] < MaxVarianceInflation);
        return isDetermined ? inverse : null;
    }

    private static double[] Moved(double[] point, int parameter, double step)
    {
        double[] moved = [.. point];
        moved[parameter] += step;
        return moved;
    }

    /// <summary>∇fᵀ·C·∇f. Most quantities depend on a few parameters, so the sums run over those alone.</summary>
    private double Variance(double[] gradient)
    {
        int[] involved = [.. Enumerable.Range(0, gradient.Length).Where(i => gradient[i] != 0)];
        double variance = 0;
        foreach (var i in involved)
            variance += gradient[i] * involved.Sum(j => matrix[i][j] * gradient[j]);
        return variance;
    }
}
