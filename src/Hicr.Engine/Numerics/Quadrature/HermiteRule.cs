using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Numerics.Quadrature;

/// <summary>Gauss–Hermite nodes and weights for the mean over a standard Gaussian. MathNet has no such rule.</summary>
internal sealed record HermiteRule(double[] Nodes, double[] Weights)
{
    private static readonly ConcurrentDictionary<int, HermiteRule> Known = [];

    public static HermiteRule WithOrder(int order) => Known.GetOrAdd(order, Compute);

    private static HermiteRule Compute(int order)
    {
        // Golub and Welsch (1969): the nodes are the eigenvalues of the polynomials' recurrence.
        var recurrence = Matrix<double>.Build.Dense(order, order, (i, j) =>
            Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0
        );
        double[] roots = [.. recurrence.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order()];
        double[] nodes = [.. roots.Select((root, i) => (root - roots[^(i + 1)]) / 2)];
        return new HermiteRule(nodes, Array.ConvertAll(nodes, x =>
            {
                // The eigenvectors would lose the digits of the smallest weights.
                double before = 0,
                    current = 1,
                    squares = 1;
                for (var k = 1; k < order; k++)
                {
                    (before, current) = (current, (x * current - Math.Sqrt(k - 1) * before) / Math.Sqrt(k));
                    squares += current * current;
                }

                return 1 / squares;
            }));
    }
}
