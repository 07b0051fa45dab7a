using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Classical;

/// <summary>Why a coefficient has no value.</summary>
internal enum NoEstimate
{
    PlusInfinity,
    MinusInfinity,
    NotEstimable,
}

/// <summary>The maximum of a partial likelihood, per standard deviation. A flagged β is only where the search stopped.</summary>
internal sealed record Regression(double[] Beta, double[][] Covariance, NoEstimate?[] Flags)
{
    private const int MaxSteps = 60,
        MaxHalvings = 20;

    /// <summary>Newton's method with step halving, from β = 0.</summary>
    public static Regression Maximise(PartialLikelihood likelihood)
    {
        var (terms, scale) = (likelihood.Z.Length, Math.Max(likelihood.Events, 100));
        var ranges = Array.ConvertAll(likelihood.Z, column => column.Max() - column.Min());
        var fit = likelihood.At(new double[terms]);
        var atZero = Cholesky.DroppingSmallPivots(fit.Information, _ => 1e-11 * scale);
        var (factor, converged) = (atZero, false);
        var step = factor.Solve(fit.Score);
        for (var steps = 0; steps < MaxSteps && !converged; steps++)
        {
            // The step that promises next to no gain is still taken: it doubles the digits.
            converged = Vectors.Dot(step, fit.Score) < 1e-11 * scale;
            if (Climb(likelihood, fit, step, ranges) is not { } higher)
                break;
            fit = higher;
            factor = Cholesky.DroppingSmallPivots(fit.Information, j =>
                atZero.IsDropped(j) ? double.PositiveInfinity : 1e-15 * scale
            );
            step = factor.Solve(fit.Score);
        }

        return new Regression(fit.Beta, factor.Inverse(), [.. Enumerable.Range(0, terms).Select(Flag)]);

        NoEstimate? Flag(int j)
        {
            if (atZero.IsDropped(j))
                return NoEstimate.NotEstimable;
            // On the way to infinity the gain dies out, while each step still moves the log hazard by about 1.
            if (factor.IsDropped(j) || Math.Abs(step[j]) * ranges[j] > 0.05)
                return fit.Beta[j] > 0 ? NoEstimate.PlusInfinity : NoEstimate.MinusInfinity;
            return converged ? null : NoEstimate.NotEstimable;
        }
    }

    public double StandardError(int term) => Math.Sqrt(Covariance[term][term]);

    private static PartialFit? Climb(PartialLikelihood likelihood, PartialFit from, double[] step, double[] ranges)
    {
        // A full step on a rare, strong covariate can land where the likelihood is flat, and would then pass for infinite.
        var reach = step.Select((one, j) => Math.Abs(one) * ranges[j]).DefaultIfEmpty().Max();
        var size = Math.Min(
            1,
            Math.Max(10, from.Beta.Select((one, j) => Math.Abs(one) * ranges[j]).DefaultIfEmpty().Max()) / reach
        );
        for (var halving = 0; halving < MaxHalvings; halving++, size /= 2)
        {
            double[] beta = [.. from.Beta];
            Vectors.AddScaled(step, size, beta);
            var fit = likelihood.At(beta);
            if (
                double.IsFinite(fit.LogLikelihood)
                && fit.LogLikelihood >= from.LogLikelihood - 1e-12 * (1 + Math.Abs(from.LogLikelihood))
                && fit.Information.All(row => row.All(double.IsFinite))
            )
                return fit;
        }

        return null;
    }
}
