using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>One quantity's estimates from M imputations, put together by Rubin's rules.</summary>
/// <param name="Within">The mean of the estimates' variances (Ū).</param>
/// <param name="Between">The variance among the estimates, times 1 + 1/M.</param>
/// <param name="Imputations">M.</param>
/// <param name="CompleteDegrees">The degrees of freedom if nothing had been missing.</param>
internal readonly record struct Pooled(
    double Within,
    double Between,
    int Imputations,
    double CompleteDegrees = double.PositiveInfinity
)
{
    // As in R's mice, which keeps the degrees of freedom finite.
    private const double LeastShareBetween = 1e-4;

    // From so many degrees of freedom on, a short series gives Student's quantile to seven digits.
    private const double ManyDegrees = 100;

    public double Variance => Within + Between;

    /// <summary>
    /// Barnard and Rubin's (1999) degrees of freedom. If the imputations all agree, nothing was missing.
    /// </summary>
    public double Degrees
    {
        get
        {
            if (Between == 0)
                return double.PositiveInfinity;

            var share = Math.Max(Between / Variance, LeastShareBetween);
            var ofImputations = (Imputations - 1) / (share * share);
            if (double.IsInfinity(CompleteDegrees))
                return ofImputations;

            var observed = (CompleteDegrees + 1) / (CompleteDegrees + 3) * CompleteDegrees * (1 - share);
            return ofImputations * observed / (ofImputations + observed);
        }
    }

    /// <summary>The fraction of the information on the quantity that the missing values took away.</summary>
    public double MissingInformation => (Between + 2 * Within / (Degrees + 3)) / Variance;

    /// <summary>Half the width of the 95% interval, by Student's t.</summary>
    public double Margin => Math.Sqrt(Variance) * StudentsQuantile(Degrees);

    public static Pooled FromEstimates(
        double[] estimates,
        double within,
        double completeDegrees = double.PositiveInfinity
    )
    {
        var mean = Mean(estimates);
        var sumOfSquares = estimates.Sum(estimate => (estimate - mean) * (estimate - mean));
        return new Pooled(within, BetweenFactor(estimates.Length) * sumOfSquares, estimates.Length, completeDegrees);
    }

    /// <summary>The pooled estimate. Equal estimates give just their own value.</summary>
    public static double Mean(double[] estimates) =>
        estimates[0] + estimates.Sum(estimate => estimate - estimates[0]) / estimates.Length;

    /// <see cref="Between"/> for a vector of estimates, as a matrix.
    public static double[][] BetweenMatrix(IReadOnlyList<double[]> estimates)
    {
        var mean = Vectors.Mean(estimates);
        var deviations = new double[mean.Length][];
        for (var i = 0; i < mean.Length; i++)
            deviations[i] = [.. estimates.Select(estimate => estimate[i] - mean[i])];
        return Vectors.Gram(deviations, Vectors.Filled(estimates.Count, BetweenFactor(estimates.Count)));
    }

    private static double BetweenFactor(int imputations) => (1 + 1.0 / imputations) / (imputations - 1);

    private static double StudentsQuantile(double degrees)
    {
        if (!(degrees > 0))
            return double.NaN;
        if (degrees < ManyDegrees)
            return StudentT.InvCDF(0, 1, degrees, 0.975);

        // Fisher's expansion in 1/ν around the normal quantile z.
        const double Z = ParameterCovariance.Z95;
        const double Square = Z * Z;
        const double First = Z * (Square + 1) / 4;
        const double Second = Z * ((5 * Square + 16) * Square + 3) / 96;
        const double Third = Z * (((3 * Square + 19) * Square + 17) * Square - 15) / 384;
        return Z + (First + (Second + Third / degrees) / degrees) / degrees;
    }
}
