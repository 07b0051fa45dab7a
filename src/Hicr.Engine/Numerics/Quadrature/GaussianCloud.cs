using System.Collections.Concurrent;
using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Numerics.Quadrature;

/// <summary>
/// Weighted points that stand for a standard Gaussian in curves. The same points serve at every time, so that incidences and survival
/// add to 1. Up to four dimensions they are an even grid in a ball, which follows a steep survival curve better than Hermite's nodes.
/// </summary>
internal sealed record GaussianCloud(double[][] Points, double[] Weights)
{
    private const int Draws = 1024;
    private static readonly (double Step, double Radius)[] Grids = [(0.25, 6), (0.55, 4.9), (0.8, 4.6), (1, 4.6)];
    private static readonly ConcurrentDictionary<int, GaussianCloud> Known = [];

    public static GaussianCloud InDimensions(int dimensions) =>
        Known.GetOrAdd(dimensions, dimensions <= Grids.Length ? Grid : Sample);

    private static GaussianCloud Grid(int dimensions)
    {
        var (step, radius) = Grids[dimensions - 1];
        var reach = (int)(radius / step);
        double[][] points =
        [
            [],
        ];
        for (var axis = 0; axis < dimensions; axis++)
            points =
            [
                .. points.SelectMany(point =>
                    Enumerable.Range(-reach, 2 * reach + 1).Select(k => (double[])[.. point, k * step])
                ),
            ];
        points = Array.FindAll(points, point => point.Sum(x => x * x) <= radius * radius);
        var weights = Array.ConvertAll(points, point => Math.Exp(-point.Sum(x => x * x) / 2));
        var total = weights.Sum();
        return new GaussianCloud(points, Array.ConvertAll(weights, weight => weight / total));
    }

    /// <summary>Fixed draws with their mirror images, stretched to have exactly unit covariance.</summary>
    private static GaussianCloud Sample(int dimensions)
    {
        var draws = Matrix<double>.Build.Random(dimensions, Draws, new Normal(RandomStreams.Create(0, "cloud")));
        var covariance = (draws.TransposeAndMultiply(draws) / Draws).ToRowArrays();
        var factor = Cholesky.DroppingSmallPivots(covariance, _ => 0);
        var half = draws.ToColumnArrays();
        foreach (var point in half)
            factor.SolveLowerInPlace(point);
        return new GaussianCloud(
            [.. half, .. half.Select(point => Array.ConvertAll(point, x => -x))],
            [.. Enumerable.Repeat(0.5 / Draws, 2 * Draws)]
        );
    }
}
