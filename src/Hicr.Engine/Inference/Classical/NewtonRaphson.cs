using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// Maximises a partial likelihood from β = 0 by Newton–Raphson steps I⁻¹·U with step halving, where U is the score
/// and I the information. It flags the coefficients that have no finite maximum.
/// </summary>
internal sealed class NewtonRaphson
{
    private const int MaxIterations = 60;
    private const int MaxHalvings = 20;

    // The information and the gain of a step grow with the events, so these three are for each event.
    private const double GainTolerance = 1e-11;
    private const double LeastPivotAtZero = 1e-11;
    private const double LeastPivot = 1e-15;
    private const int LeastEventsForTolerances = 100;

    // A step may lower log L by this share, which is rounding.
    private const double RoundingShare = 1e-12;

    // These two are differences in log hazard between the extremes of a covariate.
    private const double TrustedEffect = 10;
    private const double DivergingEffect = 0.05;

    private readonly StratifiedLikelihood likelihood;
    private readonly double[] covariateRanges;
    private readonly double toleranceScale;

    private NewtonRaphson(StratifiedLikelihood likelihood)
    {
        this.likelihood = likelihood;
        covariateRanges = Array.ConvertAll(likelihood.Z, column => column.Max() - column.Min());
        toleranceScale = Math.Max(likelihood.Events, LeastEventsForTolerances);
    }

    public static Regression Maximise(StratifiedLikelihood likelihood) => new NewtonRaphson(likelihood).Run();

    private Regression Run()
    {
        var fit = likelihood.Evaluate(new double[covariateRanges.Length]);

        // A covariate that adds no information at β = 0 is collinear within the risk sets, and stays out.
        var factorAtZero = Cholesky.DroppingSmallPivots(fit.Information, _ => LeastPivotAtZero * toleranceScale);
        double PivotFloor(int j) => factorAtZero.IsDropped(j) ? double.PositiveInfinity : LeastPivot * toleranceScale;

        var factor = factorAtZero;
        var step = factor.Solve(fit.Score);
        var converged = false;
        for (var iteration = 0; iteration < MaxIterations && !converged; iteration++)
        {
            // The step that promises next to no gain is still taken, as it doubles the correct digits.
            converged = Vectors.Dot(step, fit.Score) < GainTolerance * toleranceScale;
            if (HalveUntilNoWorse(fit, step) is not { } next)
                break;

            fit = next;
            factor = Cholesky.DroppingSmallPivots(fit.Information, PivotFloor);
            step = factor.Solve(fit.Score);
        }

        var flags = new NoEstimate?[fit.Beta.Length];
        for (var j = 0; j < flags.Length; j++)
        {
            // On the way to infinity the gain dies out, while each step still moves the log hazard by about 1.
            var diverges = factor.IsDropped(j) || Effect(step, j) > DivergingEffect;
            if (factorAtZero.IsDropped(j))
                flags[j] = NoEstimate.NotEstimable;
            else if (diverges)
                flags[j] = fit.Beta[j] > 0 ? NoEstimate.PlusInfinity : NoEstimate.MinusInfinity;
            else if (!converged)
                flags[j] = NoEstimate.NotEstimable;
        }
        return new Regression(fit.Beta, factor.Inverse(), flags);
    }

    /// <summary>The fit after the step, or after a half, a quarter, … of it; null if each lowers log L.</summary>
    private PartialFit? HalveUntilNoWorse(PartialFit from, double[] step)
    {
        // A full step on a rare, strong covariate can land where the likelihood is flat, and pass for infinite.
        var allowedEffect = Math.Max(TrustedEffect, LargestEffect(from.Beta));
        var fraction = Math.Min(1, allowedEffect / LargestEffect(step));
        var leastAccepted = from.LogLikelihood - RoundingShare * (1 + Math.Abs(from.LogLikelihood));
        for (var halving = 0; halving < MaxHalvings; halving++)
        {
            double[] beta = [.. from.Beta];
            Vectors.AddScaled(step, fraction, beta);
            var fit = likelihood.Evaluate(beta);
            if (fit.IsFinite && fit.LogLikelihood >= leastAccepted)
                return fit;
            fraction /= 2;
        }

        return null;
    }

    /// <summary>The difference in log hazard that coefficient j makes between its covariate's extremes.</summary>
    private double Effect(double[] coefficients, int j) => Math.Abs(coefficients[j]) * covariateRanges[j];

    private double LargestEffect(double[] coefficients) =>
        coefficients.Length == 0 ? 0 : Enumerable.Range(0, coefficients.Length).Max(j => Effect(coefficients, j));
}
