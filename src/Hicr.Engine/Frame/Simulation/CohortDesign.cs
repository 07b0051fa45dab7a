using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Simulation;

/// <summary>A risk's base hazard, Λ(t) = (rate·t)^shape, and the variance of a gamma frailty that multiplies it.</summary>
internal sealed record RiskDesign(double Rate, double Shape = 1, double GammaVariance = 0);

/// <summary>One class of a design.</summary>
/// <param name="Weight">Its share of the people with average covariates.</param>
/// <param name="Beta">Its slopes, as [risk][covariate].</param>
/// <param name="Frailty">Its frailty for each risk.</param>
/// <param name="Risks">Base hazards of its own, in place of the design's.</param>
/// <param name="WeightSlopes">How the log of its weight rises with each covariate.</param>
internal sealed record ClassDesign(
    double Weight,
    double[][] Beta,
    double[]? Frailty = null,
    RiskDesign[]? Risks = null,
    double[]? WeightSlopes = null
);

/// <summary>A population to draw cohorts from. Covariates are independent standard Gaussians.</summary>
/// <param name="Risks">The base hazards.</param>
/// <param name="Classes">The hidden classes.</param>
/// <param name="Rows">How many people are observed.</param>
/// <param name="EndOfTrial">When everybody left is censored.</param>
/// <param name="CensoringRate">A constant hazard of dropping out.</param>
/// <param name="Covariance">Of Gaussian departures from a class's frailties; or from its frailty and slopes, risk by risk.</param>
/// <param name="LastEntry">People enter at a uniform time up to this, and those who have left by then are never seen.</param>
internal sealed record CohortDesign(
    RiskDesign[] Risks,
    ClassDesign[] Classes,
    int Rows = 1600,
    double? EndOfTrial = null,
    double CensoringRate = 0,
    double[][]? Covariance = null,
    double? LastEntry = null
)
{
    public int Covariates => Classes[0].Beta[0].Length;

    /// <summary>Throws an <see cref="InputException"/> that names the first thing wrong.</summary>
    public void Validate()
    {
        Require(Rows > 0, "rows must be at least 1");
        Require(Risks.Length > 0, "it needs at least one risk");
        Require(Classes.Length > 0, "it needs at least one class");
        Require(EndOfTrial is null or > 0, "end_of_trial must be above 0");
        Require(LastEntry is null or > 0, "last_entry must be above 0");
        Require(CensoringRate >= 0, "censoring_rate must not be negative");
        foreach (var (index, one) in Classes.Index())
        {
            Require(one is { Weight: > 0 }, $"class {index + 1} needs a weight above 0");
            Require(
                one.Beta.Length == Risks.Length,
                $"class {index + 1} needs one list in beta for each of the {Risks.Length} risks"
            );
            Require(
                one.Beta.All(slopes => slopes is not null && slopes.Length == Covariates),
                $"the lists in beta of class {index + 1} must all be as long as the first class's first"
            );
            Require(
                (one.Frailty?.Length ?? Risks.Length) == Risks.Length,
                $"class {index + 1} needs one frailty for each of the {Risks.Length} risks"
            );
            Require(
                (one.Risks ?? Risks).Length == Risks.Length,
                $"class {index + 1} must list all {Risks.Length} risks, or none"
            );
            Require(
                (one.WeightSlopes?.Length ?? Covariates) == Covariates,
                $"class {index + 1} needs one of weight_slopes for each covariate"
            );
        }

        Require(
            Classes
                .SelectMany(one => one.Risks ?? [])
                .Concat(Risks)
                .All(risk => risk is { Rate: > 0, Shape: > 0, GammaVariance: >= 0 }),
            "every risk's rate and shape must be above 0, and its gamma_variance must not be negative"
        );
        Require(Math.Abs(Classes.Sum(one => one.Weight) - 1) < 0.011, "the classes' weights must add up to 1");
    }

    /// <summary>A square root of the covariance, which may be singular; null if there is none.</summary>
    public Matrix<double>? CovarianceRoot()
    {
        if (Covariance is null)
            return null;
        var (size, full) = (Covariance.Length, Risks.Length * (Covariates + 1));
        Require(
            (size == Risks.Length || size == full) && Covariance.All(row => row?.Length == size),
            $"covariance must be square, of size {Risks.Length} for the frailties alone or {full} for frailties and slopes"
        );
        var matrix = Matrix<double>.Build.DenseOfRowArrays(Covariance);
        Require(matrix.IsSymmetric(), "covariance must be symmetric");
        var spectrum = matrix.Evd(Symmetricity.Symmetric);
        Require(spectrum.D.Diagonal().Minimum() > -1e-9, "covariance must be positive semi-definite");
        return spectrum.EigenVectors * spectrum.D.PointwiseMaximum(0).PointwiseSqrt();
    }

    private static void Require(bool holds, string rule)
    {
        if (!holds)
            throw new InputException($"The design cannot be used: {rule}.");
    }
}
