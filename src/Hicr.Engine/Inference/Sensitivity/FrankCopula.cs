using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.Roots;
using Hicr.Engine.Numerics.Simd;
using MathNet.Numerics.Integration;

namespace Hicr.Engine.Inference.Sensitivity;

/// <summary>
/// Frank's copula, which ties event times together with a given strength. Its generator is
/// g(s) = −log((1 − e^(−θs)) / (1 − e^(−θ))), and the chance of surviving two risks is g⁻¹(g(S₁) + g(S₂)).
/// </summary>
internal sealed class FrankCopula
{
    /// <summary>In a stronger tie, g is so flat near s = 1 that rounding swamps the curves' derivatives.</summary>
    public const double MaxTau = 0.8;

    /// <summary>
    /// In a weaker tie, g is mostly rounding. At τ = 0 the risks are independent, and need no copula.
    /// </summary>
    public const double LeastTau = 0.01;

    // Kendall's τ at this θ is above the largest allowed.
    private const double MaxTheta = 20;
    private const int QuadratureNodes = 32;

    // Below this s, (1 − e^(−θs))/s is as good as constant, and would lose its digits.
    private const double LeastSurvival = 1e-6;

    // 1 − e^(−θ)
    private readonly double normaliser;

    /// <param name="tau">Kendall's τ, of a size between <see cref="LeastTau"/> and <see cref="MaxTau"/>.</param>
    public FrankCopula(double tau)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Abs(tau), LeastTau);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Abs(tau), MaxTau);
        Theta = Math.CopySign(Bisection.Solve(KendallsTau, Math.Abs(tau), 0, MaxTheta), tau);
        normaliser = 1 - Math.Exp(-Theta);
    }

    public double Theta { get; }

    /// <summary>g(s) at s = e^(−H). It is H − log((1 − e^(−θs)) / (s·(1 − e^(−θ)))), which no H can overflow.</summary>
    [MethodImpl(Lanes.Inline)]
    public T Generator<T>(T cumulativeHazard)
        where T : struct, ILanes<T>
    {
        var survival = T.Max(Lanes.Exp(T.Broadcast(-1) * cumulativeHazard), T.Broadcast(LeastSurvival));
        var numerator = T.Broadcast(1) - Lanes.Exp(T.Broadcast(-Theta) * survival);
        return cumulativeHazard - Lanes.Log(numerator / (T.Broadcast(normaliser) * survival));
    }

    /// <summary>g⁻¹(u) = −log(1 − e^(−u)·(1 − e^(−θ))) / θ.</summary>
    [MethodImpl(Lanes.Inline)]
    public T InverseGenerator<T>(T u)
        where T : struct, ILanes<T>
    {
        // Rounding can leave u just below 0, where the logarithm has no value.
        var decay = Lanes.Exp(T.Broadcast(-1) * T.Max(u, T.Broadcast(0)));
        return T.Broadcast(-1 / Theta) * Lanes.Log(T.Broadcast(1) - T.Broadcast(normaliser) * decay);
    }

    /// <summary>τ = 1 − 4·(1 − D(θ))/θ, with Debye's function D(θ) = (1/θ)·∫₀^θ t/(eᵗ − 1) dt.</summary>
    private static double KendallsTau(double theta)
    {
        var integral = GaussLegendreRule.Integrate(t => t / (Math.Exp(t) - 1), 0, theta, QuadratureNodes);
        return 1 - 4 * (1 - integral / theta) / theta;
    }
}
