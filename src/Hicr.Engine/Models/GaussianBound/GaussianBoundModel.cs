using Hicr.Engine.Models.Continuous;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Gaussian;
using Hicr.Engine.Numerics.AutoDiff;

namespace Hicr.Engine.Models.GaussianBound;

/// <summary>
/// The Gaussian model with Jensen's lower bound in the place of its likelihood. The bound is exact when nobody differs.
/// Below, H is a risk's expected events, and K is the covariance of a person's log hazards.
/// </summary>
internal sealed class GaussianBoundModel(ModelShape shape) : GaussianFamily(shape, SteadyTerms(shape))
{
    // These keep exponentials and squares finite at a wild point.
    private const double MaxCovariance = 100;
    private const double MaxTangentEvents = 1e50;

    public override RowRule CreateRule<T>() =>
        new AutoDiffRule<T>(Layout, row => row.Risk == RowRule.AtEntry ? UpperBound(row) : LowerBound(row));

    /// <summary>½K_rr − Σ_s H_s·exp(K_rs + ½K_ss) for an event of risk r. The censored lack the terms in r.</summary>
    private Variable LowerBound(RowVariables row)
    {
        var halfVariances = Array.ConvertAll(Variances(row), variance => 0.5 * variance);
        var expected = row.ExpectedEvents();
        var inflation = new Variable[Shape.Risks];
        for (var s = 0; s < Shape.Risks; s++)
        {
            var exponent = halfVariances[s];
            if (row.HasEvent)
                exponent += LogHazardCovariance(row, row.Risk, s).Clamp(-MaxCovariance, MaxCovariance);
            inflation[s] = exponent.Exp();
        }

        var meanEvents = Variable.Dot(expected, inflation);
        return row.HasEvent ? halfVariances[row.Risk] - meanEvents : -meanEvents;
    }

    /// <summary>
    /// Survival to entry divides the likelihood, so a lower bound on that needs an upper bound here. exp(u) lies above
    /// its tangent at any v, which gives log S ≤ ½·wᵀKw − Σ_s w_s·(1 − v_s), with w = H·exp(v). The
    /// v_s = −log(1 + H_s·K_ss) used here is close to the best.
    /// </summary>
    private Variable UpperBound(RowVariables row)
    {
        var expected = row.ExpectedEvents();
        var variances = Variances(row);
        var w = new Variable[Shape.Risks];
        var oneMinusV = new Variable[Shape.Risks];
        for (var s = 0; s < Shape.Risks; s++)
        {
            var expMinusV = expected[s] * variances[s] + 1;
            w[s] = (expected[s] / expMinusV).Clamp(0, MaxTangentEvents);
            oneMinusV[s] = expMinusV.Log() + 1;
        }

        var bound = 0.5 * QuadraticForm(row, w) - Variable.Dot(w, oneMinusV);

        // No survival is above 1.
        return bound.Clamp(-double.MaxValue, 0);
    }

    /// <summary>wᵀKw = Σ_columns (Σ_r w_r·loading_r)².</summary>
    private Variable QuadraticForm(RowVariables row, Variable[] w)
    {
        var columnSums = new Variable[FactorSize];
        for (var column = 0; column < FactorSize; column++)
        {
            // A is lower triangular, so the earlier risks have no loading on this column.
            var firstRisk = column / RandomTerms.Length;
            var products = new List<Variable>();
            for (var r = firstRisk; r < Shape.Risks; r++)
                products.Add(w[r] * Loadings(row.Spread, r)[column]);
            columnSums[column] = Variable.Sum(products);
        }
        return Variable.Dot(columnSums, columnSums);
    }

    /// <summary>K_rr of each risk.</summary>
    private Variable[] Variances(RowVariables row)
    {
        var variances = new Variable[Shape.Risks];
        for (var r = 0; r < Shape.Risks; r++)
            variances[r] = LogHazardCovariance(row, r, r).Clamp(0, MaxCovariance);
        return variances;
    }
}
