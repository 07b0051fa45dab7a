using Hicr.Engine.Models.Continuous;
using Hicr.Engine.Numerics.AutoDiff;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>
/// Records a row's Gaussian likelihood by adaptive Gauss–Hermite quadrature. The person's log hazards are shifted by
/// u = L·y, with y standard Gaussian. For an event of risk e, the likelihood is the mean over y of
/// exp(u_e − Σ_r H_r·exp(u_r)); without an event, u_e is left out.
/// </summary>
/// <remarks>
/// The standard nodes x are moved to where the integrand lies: y = mode + S·x, where S·Sᵀ is the inverse of the
/// curvature at the mode.
/// </remarks>
internal sealed class AdaptiveQuadrature
{
    // Stands in for Λ = 0, so that its logarithm stays finite.
    private const double LeastCumulativeHazard = 1e-130;

    // These only move the nodes, and only for parameters far from any estimate.
    private const double MaxLogExpectedEvents = 18;
    private const double MaxMode = 1e3;

    // The curvature's pivots are at least 1 but for rounding.
    private const double LeastCurvaturePivot = 0.5;

    // A Newton step is taken whole if it raises no log hazard by more than the first of these. A longer one is cut so
    // that none rises by more than the second. The third keeps the sum of the rises finite.
    private const double FreeRise = 1.5;
    private const double MaxRise = 2;
    private const double RiseCap = 1e100;

    private readonly RowVariables row;
    private readonly int risks;
    private readonly Variable[][] factor;

    // log H of each risk.
    private readonly Variable[] logExpected;

    /// <param name="row">The person.</param>
    /// <param name="factor">L, the lower triangular factor of the covariance of their log hazards.</param>
    public AdaptiveQuadrature(RowVariables row, Variable[][] factor)
    {
        this.row = row;
        this.factor = factor;
        risks = factor.Length;
        logExpected = new Variable[risks];
        for (var r = 0; r < risks; r++)
            logExpected[r] = (row.CumulativeHazards[r] + LeastCumulativeHazard).Log() + row.LogRelativeHazards[r];
    }

    /// <summary>log Σ_x weight(x)·|S|·exp(½|x|² − ½|y|² + u_e − Σ_r H_r·exp(u_r)).</summary>
    public Variable LogLikelihood<T>(HermiteSum<T> nodes)
        where T : struct, ILanes<T>
    {
        var mode = logExpected[0].Tape.Solve(risks, NewtonStep);
        var shiftAtMode = factor.Times(mode);
        var logExpectedAtMode = Variable.Add(logExpected, shiftAtMode);
        var scale = InverseCurvatureFactor(CappedExp(logExpectedAtMode));

        // u = shiftAtMode + loadings·x. So ½|x|² − ½|y|² + u_e is a quadratic in x, whose constant is added last.
        var loadings = factor.Times(scale);
        var linear = LinearCoefficients(mode, scale, loadings);
        var quadratic = QuadraticCoefficients(scale);
        var logSum = nodes.LogSum(linear, quadratic, logExpectedAtMode, loadings);

        var result = logSum - 0.5 * Variable.Dot(mode, mode) + LogDeterminant(scale);
        return row.HasEvent ? result + shiftAtMode[row.Risk] : result;
    }

    /// <summary>A step of Newton's method towards the mode of the log integrand, from the guess y.</summary>
    private Variable[] NewtonStep(Variable[] y)
    {
        var expected = CappedExp(Variable.Add(logExpected, factor.Times(y)));
        var scale = InverseCurvatureFactor(expected);

        // The gradient is Lᵀ·(observed − expected events) − y.
        var residuals = new Variable[risks];
        for (var r = 0; r < risks; r++)
            residuals[r] = (r == row.Risk ? 1 : 0) - expected[r];
        var gradient = factor.TransposeTimes(residuals);
        for (var c = 0; c < risks; c++)
            gradient[c] -= y[c];

        var step = scale.Times(scale.TransposeTimes(gradient));
        var share = SafeShare(step);
        var next = new Variable[risks];
        for (var c = 0; c < risks; c++)
            next[c] = (y[c] + share * step[c]).Clamp(-MaxMode, MaxMode);
        return next;
    }

    /// <summary>
    /// How much of a step to take, since a full step up an exponential can overshoot by far. With the rises of the log
    /// hazards, it is MaxRise / (MaxRise + Σ_r max(rise_r − FreeRise, 0)).
    /// </summary>
    private Variable SafeShare(Variable[] step)
    {
        var rises = Array.ConvertAll(factor.Times(step), rise => rise.Clamp(FreeRise, RiseCap));
        return MaxRise / (Variable.Sum(rises) + (MaxRise - FreeRise * risks));
    }

    /// <summary>The lower triangular S for which S·Sᵀ is the inverse of I + Lᵀ·diag(expected)·L.</summary>
    private Variable[][] InverseCurvatureFactor(Variable[] expected)
    {
        var weighted = LowerTriangular.Build(risks, (r, c) => expected[r] * factor[r][c]);
        var curvature = LowerTriangular.Build(risks, (c, d) =>
        {
            var entry = LowerTriangular.CrossProduct(weighted, factor, c, d);
            return c == d ? entry + 1 : entry;
        });

        // If the curvature is Mᵀ·M with M lower triangular, then S = M⁻¹.
        var reversedFactor = curvature.Mirrored().Cholesky(LeastCurvaturePivot).Mirrored();
        return reversedFactor.Inverse();
    }

    /// <summary>The coefficient of each x_c: the event's loading on it, less (Sᵀ·mode)_c.</summary>
    private Variable[] LinearCoefficients(Variable[] mode, Variable[][] scale, Variable[][] loadings)
    {
        var fromMode = scale.TransposeTimes(mode);
        var linear = new Variable[risks];
        for (var c = 0; c < risks; c++)
        {
            var eventHasLoading = row.HasEvent && c <= row.Risk;
            linear[c] = eventHasLoading ? loadings[row.Risk][c] - fromMode[c] : -fromMode[c];
        }
        return linear;
    }

    /// <summary>The coefficient of each x_c·x_d, with d ≤ c, in ½·xᵀ·(I − Sᵀ·S)·x.</summary>
    private Variable[][] QuadraticCoefficients(Variable[][] scale)
    {
        return LowerTriangular.Build(risks, (c, d) =>
        {
            var entry = LowerTriangular.CrossProduct(scale, scale, c, d);
            return c == d ? 0.5 * (1 - entry) : -entry;
        });
    }

    private static Variable LogDeterminant(Variable[][] lower)
    {
        var determinant = lower[0][0];
        for (var c = 1; c < lower.Length; c++)
            determinant *= lower[c][c];
        return determinant.Log();
    }

    private static Variable[] CappedExp(Variable[] logs) =>
        Array.ConvertAll(logs, log => log.Clamp(Lanes.MinExponent, MaxLogExpectedEvents).Exp());
}
