using Hicr.Engine.Models.Continuous;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.AutoDiff;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>The Gaussian model, with each person's likelihood by <see cref="AdaptiveQuadrature"/>.</summary>
/// <param name="shape">The sizes.</param>
/// <param name="randomTerms">The terms of z whose coefficients vary between people, the frailty first.</param>
/// <param name="refinement">How often the number of nodes has been raised.</param>
internal class GaussianModel(ModelShape shape, int[] randomTerms, int refinement = 0)
    : GaussianFamily(shape, randomTerms)
{
    // K is often singular. A little more on its diagonal, and a least pivot, keep its factor differentiable there.
    private const double Jitter = 1e-12;
    private const double LeastPivot = 1e-13;

    // No estimate has a log hazard with so large a standard deviation.
    private const double MaxFactorEntry = 50;

    // The nodes along each axis, as [risks − 1][refinement]. There is an axis for each risk.
    private static readonly int[][] OrdersByRisks =
    [
        [12, 24, 48, 96, 160],
        [7, 11, 17, 26, 40, 60],
        [5, 7, 10, 14, 20, 28],
        [4, 6, 8, 11, 14],
    ];

    private readonly int[] orders = OrdersFor(shape.Risks);

    public override Model? Refined() =>
        refinement + 1 < orders.Length ? new GaussianModel(Shape, RandomTerms, refinement + 1) : null;

    public override RowRule CreateRule<T>()
    {
        var nodes = new HermiteSum<T>(Shape.Risks, orders[refinement]);
        return new AutoDiffRule<T>(Layout, row =>
            new AdaptiveQuadrature(row, CovarianceFactor(row)).LogLikelihood(nodes)
        );
    }

    private static int[] OrdersFor(int risks)
    {
        if (risks > OrdersByRisks.Length)
        {
            throw new InputException(
                $"Quadrature over {risks} risks would take too long; the limit is {OrdersByRisks.Length}. "
                    + "Use --model gaussian-bound, or merge some risks."
            );
        }
        return OrdersByRisks[risks - 1];
    }

    /// <summary>The lower triangular L with L·Lᵀ = K, the covariance of a row's log hazards.</summary>
    private Variable[][] CovarianceFactor(RowVariables row)
    {
        var covariance = LowerTriangular.Build(Shape.Risks, (r, s) =>
        {
            var entry = LogHazardCovariance(row, r, s);
            return r == s ? (1 + Jitter) * entry + Jitter : entry;
        });
        var factor = covariance.Cholesky(LeastPivot);
        return LowerTriangular.Build(Shape.Risks, (r, s) => factor[r][s].Clamp(-MaxFactorEntry, MaxFactorEntry));
    }
}
