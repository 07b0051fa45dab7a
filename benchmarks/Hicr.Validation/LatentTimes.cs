using MathNet.Numerics.Distributions;

namespace Hicr.Validation;

/// <summary>
/// When each of two risks would strike a person if the other did not, and ways to draw that given a covariate z. All
/// but <see cref="Independent"/> break one of the model's assumptions.
/// </summary>
internal readonly record struct LatentTimes(double Primary, double Competing)
{
    private const double PrimaryRate = 0.05;
    private const double PrimarySlope = 0.7;
    private const double CompetingRate = 0.08;
    private const double CompetingSlope = 0.4;

    /// <summary>Constant hazards of rate · exp(slope · z).</summary>
    public static LatentTimes Independent(Random random, double z) =>
        new(DrawPrimary(random, PrimarySlope * z), DrawCompeting(random, CompetingSlope * z));

    /// <summary>One Gaussian frailty is added to both log hazards.</summary>
    public static LatentTimes SharedFrailty(Random random, double z)
    {
        var frailty = Normal.Sample(random, mean: 0, stddev: 1.2);
        var primary = DrawPrimary(random, PrimarySlope * z + frailty);
        var competing = DrawCompeting(random, CompetingSlope * z + frailty);
        return new LatentTimes(primary, competing);
    }

    /// <summary>Each time is exponential, t = −log Φ(x) / hazard, and the two Gaussians x are correlated.</summary>
    public static LatentTimes Dependent(Random random, double z)
    {
        const double Correlation = 0.7;
        var first = Normal.Sample(random, mean: 0, stddev: 1);
        var second = Normal.Sample(random, Correlation * first, Math.Sqrt(1 - Correlation * Correlation));
        var primary = -Math.Log(Normal.CDF(0, 1, first)) / (PrimaryRate * Math.Exp(PrimarySlope * z));
        var competing = -Math.Log(Normal.CDF(0, 1, second)) / (CompetingRate * Math.Exp(CompetingSlope * z));
        return new LatentTimes(primary, competing);
    }

    private static double DrawPrimary(Random random, double logHazardRatio) =>
        Exponential.Sample(random, PrimaryRate * Math.Exp(logHazardRatio));

    private static double DrawCompeting(Random random, double logHazardRatio) =>
        Exponential.Sample(random, CompetingRate * Math.Exp(logHazardRatio));
}
