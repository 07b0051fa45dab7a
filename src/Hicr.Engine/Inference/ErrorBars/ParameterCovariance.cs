using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>The covariance C of a model's parameters. A parameter held on its bound has a row and column of zeros.</summary>
internal sealed class ParameterCovariance(double[][] matrix)
{
    /// <summary>The standard normal quantile for 95% intervals.</summary>
    public const double Z95 = 1.959963984540054;

    public double[][] Matrix => matrix;

    /// <summary>A model's covariance at its optimum, with rates on their bound held there and any <paramref name="extra"/> curvature added.</summary>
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
        return FromCurvature(total, i => i >= model.Layout.FirstRate && point[i] == 0);
    }

    /// <summary>The inverse of the curvature over the parameters that move, or null if that is not positive definite.</summary>
    public static ParameterCovariance? FromCurvature(double[,] curvature, Func<int, bool> isHeld)
    {
        var size = curvature.GetLength(0);
        int[] moving = [.. Enumerable.Range(0, size).Where(i => !isHeld(i))];
        if (moving.Any(i => !(curvature[i, i] > 0) || moving.Any(j => !double.IsFinite(curvature[i, j]))))
            return null;

        // At unit diagonal, one threshold tells a flat direction from rounding whatever the parameters' units.
        var scales = Array.ConvertAll(moving, i => 1 / Math.Sqrt(curvature[i, i]));
        var scaled = Vectors.Zeros(moving.Length, moving.Length);
        for (var a = 0; a < moving.Length; a++)
        {
            for (var b = 0; b <= a; b++)
                scaled[a][b] = curvature[moving[a], moving[b]] * (scales[a] * scales[b]);
        }
        var factor = Cholesky.DroppingSmallPivots(scaled, _ => 0);
        if (factor.FirstDropped is not null)
            return null;
        var inverse = factor.Inverse();
        for (var a = 0; a < moving.Length; a++)
        {
            if (!(inverse[a][a] < 1e8))
                return null;
        }
        double[][] matrix = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        for (var a = 0; a < moving.Length; a++)
        {
            for (var b = 0; b <= a; b++)
                matrix[moving[a]][moving[b]] = matrix[moving[b]][moving[a]] = inverse[a][b] * scales[a] * scales[b];
        }

        return new ParameterCovariance(matrix);
    }

    public double StandardError(int parameter) => Math.Sqrt(matrix[parameter][parameter]);

    /// <summary>The standard errors of smooth functions of the parameters, by the delta method.</summary>
    public double[] StandardErrors(Func<double[], double[]> quantities, double[] point)
    {
        var centre = quantities(point);
        var slopes = new double[point.Length][];
        for (var i = 0; i < point.Length; i++)
        {
            var step = 1e-4 * Math.Min(StandardError(i), 1);
            slopes[i] =
                step == 0
                    ? new double[centre.Length]
                    : [.. Moved(i, step).Zip(Moved(i, -step), (high, low) => (high - low) / (2 * step))];
        }

        return
        [
            .. Enumerable
                .Range(0, centre.Length)
                .Select(q =>
                {
                    int[] involved = [.. Enumerable.Range(0, point.Length).Where(i => slopes[i][q] != 0)];
                    return Math.Sqrt(
                        Math.Max(0, involved.Sum(i => slopes[i][q] * involved.Sum(j => matrix[i][j] * slopes[j][q])))
                    );
                }),
        ];

        double[] Moved(int parameter, double step)
        {
            double[] moved = [.. point];
            moved[parameter] += step;
            return quantities(moved);
        }
    }
}
