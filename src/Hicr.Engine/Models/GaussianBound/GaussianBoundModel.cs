using Hicr.Engine.Models.Continuous;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Gaussian;
using Hicr.Engine.Numerics.AutoDiff;

namespace Hicr.Engine.Models.GaussianBound;

/// <summary>The Gaussian model with Jensen's lower bound in the place of its likelihood. The bound is exact when nobody differs.</summary>
internal sealed class GaussianBoundModel(ModelShape shape) : GaussianFamily(shape, shape.Terms)
{
    public override RowRule CreateRule<T>() =>
        new FormulaRule<T>(Layout, row => row.Risk == RowRule.AtEntry ? UpperBound(row) : LowerBound(row));

    /// <summary>½K_rr − Σ_s H_s·exp(K_rs + ½K_ss) for an event of risk r, and without the terms in r for the censored.</summary>
    private Term LowerBound(RowTerms row)
    {
        var halves = Array.ConvertAll(Variances(row), variance => 0.5 * variance);
        var shifts = halves.Select(
            (half, s) => row.Risk < 0 ? half : half + Covariance(row, row.Risk, s).Clamp(-100, 100)
        );
        var expected = Term.Dot(row.Expected(), shifts.Select(shift => shift.Exp()));
        return row.Risk < 0 ? 0 - expected : halves[row.Risk] - expected;
    }

    /// <summary>
    /// Survival to entry divides the likelihood, so a lower bound needs an upper one here. exp(u) lies above its tangent at any v,
    /// which gives ½·wᵀKw − Σ w·(1 − v) with w = H·exp(v). The v = −log(1 + H·K_ss) used here is close to the best.
    /// </summary>
    private Term UpperBound(RowTerms row)
    {
        var expected = row.Expected();
        Term[] shrinkage = [.. expected.Zip(Variances(row), (own, variance) => own * variance + 1)];
        Term[] weights = [.. expected.Zip(shrinkage, (own, by) => (own / by).Clamp(0, 1e50))];
        var columns = Enumerable
            .Range(0, Shape.Risks * RandomTerms)
            .Select(column =>
                Term.Sum(
                    Enumerable
                        .Range(0, Shape.Risks)
                        .Skip(column / RandomTerms)
                        .Select(r => weights[r] * Loadings(row.Spread, r)[column])
                )
            )
            .ToArray();
        var bound = 0.5 * Term.Dot(columns, columns) - Term.Dot(weights, shrinkage.Select(by => by.Log() + 1));
        return bound.Clamp(-double.MaxValue, 0);
    }

    // Capped so that the exponentials stay finite.
    private Term[] Variances(RowTerms row) =>
        [.. Enumerable.Range(0, Shape.Risks).Select(r => Covariance(row, r, r).Clamp(0, 100))];
}
