namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>A function to minimise.</summary>
internal interface IObjective
{
    /// <summary>The natural size of each coordinate.</summary>
    double[] Scales { get; }

    /// <summary>The value at a point, and the gradient unless <paramref name="gradient"/> is empty.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    /// <summary>How much <see cref="EvaluateRoughly"/> wavers; null if the function has no cheaper form.</summary>
    double? RoughError => null;

    /// <summary>A cheaper <see cref="Evaluate"/>, which may be anything far from the usual values.</summary>
    double EvaluateRoughly(ReadOnlySpan<double> point, Span<double> gradient) => Evaluate(point, gradient);

    /// <summary>A rough, positive definite curvature at the point whose gradient was last taken.</summary>
    Preconditioner Precondition(ReadOnlySpan<double> point);
}

/// <summary>Where an optimiser ended, and why.</summary>
internal sealed record Minimum(double[] Point, double Value, StopReason Stop);
