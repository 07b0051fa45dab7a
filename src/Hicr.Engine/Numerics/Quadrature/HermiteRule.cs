using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Numerics.Quadrature;

/// <summary>
/// Gauss–Hermite nodes and weights for the mean over a standard Gaussian. Math.NET has no such rule. Both come from
/// the orthonormal Hermite polynomials: p_0 = 1, and √k·p_k(x) = x·p_{k−1}(x) − √(k−1)·p_{k−2}(x).
/// </summary>
internal sealed record HermiteRule(double[] Nodes, double[] Weights)
{
    private static readonly ConcurrentDictionary<int, HermiteRule> Cache = [];

    /// <summary>The rule with so many nodes.</summary>
    public static HermiteRule WithOrder(int order) => Cache.GetOrAdd(order, Compute);

    private static HermiteRule Compute(int order)
    {
        var roots = Roots(order);

        // Rounding leaves the roots not quite symmetric about 0.
        var nodes = new double[order];
        for (var i = 0; i < order; i++)
            nodes[i] = (roots[i] - roots[order - 1 - i]) / 2;
        return new HermiteRule(nodes, Array.ConvertAll(nodes, node => Weight(node, order)));
    }

    /// <summary>The rising roots of p_order: the eigenvalues of the recurrence (Golub and Welsch 1969).</summary>
    private static double[] Roots(int order)
    {
        var recurrence = Matrix<double>.Build.Dense(order, order);
        for (var k = 1; k < order; k++)
        {
            recurrence[k, k - 1] = Math.Sqrt(k);
            recurrence[k - 1, k] = Math.Sqrt(k);
        }

        var eigenvalues = recurrence.Evd(Symmetricity.Symmetric).EigenValues;
        return [.. eigenvalues.Select(eigenvalue => eigenvalue.Real).Order()];
    }

    /// <summary>1 / Σ_{k&lt;order} p_k(node)². The eigenvectors would lose the smallest weights' digits.</summary>
    private static double Weight(double node, int order)
    {
        double previous = 0;
        double current = 1;
        double sumOfSquares = 1;
        for (var k = 1; k < order; k++)
        {
            var next = (node * current - Math.Sqrt(k - 1) * previous) / Math.Sqrt(k);
            sumOfSquares += next * next;
            previous = current;
            current = next;
        }
        return 1 / sumOfSquares;
    }
}
