using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Tests.Models.Likelihood;

/// <summary>Compares a gradient with central differences of its function.</summary>
internal static class GradientCheck
{
    /// <summary>The largest <see cref="Error"/> that a correct gradient may have.</summary>
    public const double Tolerance = 1e-6;

    private const double Step = 1e-5;

    /// <summary>The largest error in any coordinate, as a share of 1 + |derivative|.</summary>
    public static double Error(IObjective objective, double[] point, double[] gradient)
    {
        double largest = 0;
        for (var i = 0; i < point.Length; i++)
        {
            double[] above = [.. point];
            double[] below = [.. point];
            above[i] += Step;
            below[i] -= Step;
            var difference = (objective.Evaluate(above, []) - objective.Evaluate(below, [])) / (2 * Step);
            largest = Math.Max(largest, Math.Abs(difference - gradient[i]) / (1 + Math.Abs(gradient[i])));
        }
        return largest;
    }
}
