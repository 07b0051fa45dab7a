using System.Collections.Concurrent;
using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Numerics.Quadrature;

/// <summary>
/// Weighted points that stand for a standard Gaussian in curves. The same points serve at every time, so that
/// incidences and survival add to 1. Up to four dimensions they are an even grid in a ball, which follows a steep
/// survival curve better than Hermite's nodes do. Beyond that they are fixed random draws.
/// </summary>
internal sealed record GaussianCloud(double[][] Points, double[] Weights)
{
    private const int Draws = 1024;

    // For one to four dimensions, in standard deviations.
    private static readonly (double Spacing, double Radius)[] Grids = [(0.25, 6), (0.55, 4.9), (0.8, 4.6), (1, 4.6)];

    private static readonly ConcurrentDictionary<int, GaussianCloud> Cache = [];

    public static bool IsGrid(int dimensions) => dimensions <= Grids.Length;

    public static GaussianCloud InDimensions(int dimensions) =>
        Cache.GetOrAdd(dimensions, IsGrid(dimensions) ? Grid : Sample);

    /// <summary>The grid points within the radius, with weights in proportion to exp(−|x|²/2).</summary>
    private static GaussianCloud Grid(int dimensions)
    {
        var (spacing, radius) = Grids[dimensions - 1];
        var stepsEachWay = (int)(radius / spacing);
        var axis = new double[2 * stepsEachWay + 1];
        for (var k = 0; k < axis.Length; k++)
            axis[k] = (k - stepsEachWay) * spacing;

        var cube = ProductGrid.Points(axis, dimensions);
        var ball = cube.Where(point => SquaredLength(point) <= radius * radius).ToArray();
        var densities = Array.ConvertAll(ball, point => Math.Exp(-SquaredLength(point) / 2));
        var total = densities.Sum();
        return new GaussianCloud(ball, Array.ConvertAll(densities, density => density / total));
    }

    /// <summary>Fixed draws with their mirror images, stretched to have exactly unit covariance.</summary>
    private static GaussianCloud Sample(int dimensions)
    {
        var normal = new Normal(RandomStreams.Create(0, "cloud"));
        var draws = Matrix<double>.Build.Random(dimensions, Draws, normal);
        var covariance = (draws.TransposeAndMultiply(draws) / Draws).ToRowArrays();

        // If x has covariance L·Lᵀ, then L⁻¹·x has unit covariance.
        var factor = Cholesky.DroppingSmallPivots(covariance, _ => 0);
        var points = draws.ToColumnArrays();
        foreach (var point in points)
            factor.SolveLowerInPlace(point);

        var mirrorImages = points.Select(point => Array.ConvertAll(point, x => -x));
        return new GaussianCloud([.. points, .. mirrorImages], Vectors.Filled(2 * Draws, 0.5 / Draws));
    }

    private static double SquaredLength(double[] point) => point.Sum(x => x * x);
}
