using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Simulation;

/// <summary>A Weibull base hazard, Λ(t) = (rate·t)^shape, and the variance of a gamma frailty on it.</summary>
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
/// <param name="Covariance">
/// Of people's Gaussian departures from their class's frailties; or from its frailty and slopes, risk by risk.
/// </param>
/// <param name="LastEntry">People enter at a uniform time up to this. Whoever has left by then is never seen.</param>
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
    // Lets three weights of 0.33 pass.
    private const double WeightTolerance = 0.011;

    // An eigenvalue of 0 can come out this far below it.
    private const double EigenvalueTolerance = 1e-9;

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
        for (var l = 0; l < Classes.Length; l++)
            ValidateClass(Classes[l], $"class {l + 1}");

        var allRisks = Classes.SelectMany(latentClass => latentClass.Risks ?? []).Concat(Risks);
        Require(
            allRisks.All(risk => risk is { Rate: > 0, Shape: > 0, GammaVariance: >= 0 }),
            "every risk's rate and shape must be above 0, and its gamma_variance must not be negative"
        );

        var totalWeight = Classes.Sum(latentClass => latentClass.Weight);
        Require(Math.Abs(totalWeight - 1) < WeightTolerance, "the classes' weights must add up to 1");
    }

    /// <summary>A matrix A with A·Aᵀ equal to the covariance, or null if there is no covariance.</summary>
    public Matrix<double>? CovarianceRoot()
    {
        if (Covariance is null)
            return null;

        var size = Covariance.Length;
        var sizeWithSlopes = Risks.Length * (Covariates + 1);
        var isSquare = Covariance.All(row => row?.Length == size);
        Require(
            isSquare && (size == Risks.Length || size == sizeWithSlopes),
            $"covariance must be square, of size {Risks.Length} for the frailties alone "
                + $"or {sizeWithSlopes} for frailties and slopes"
        );
        var matrix = Matrix<double>.Build.DenseOfRowArrays(Covariance);
        Require(matrix.IsSymmetric(), "covariance must be symmetric");

        // A = V·√D from the eigendecomposition V·D·Vᵀ, which a singular covariance has too.
        var eigen = matrix.Evd(Symmetricity.Symmetric);
        Require(eigen.D.Diagonal().Minimum() > -EigenvalueTolerance, "covariance must be positive semi-definite");
        return eigen.EigenVectors * eigen.D.PointwiseMaximum(0).PointwiseSqrt();
    }

    // A design that was read from a file can hold null anywhere.
    private void ValidateClass(ClassDesign latentClass, string name)
    {
        var risks = Risks.Length;
        Require(latentClass is { Weight: > 0 }, $"{name} needs a weight above 0");
        Require(latentClass.Beta.Length == risks, $"{name} needs one list in beta for each of the {risks} risks");
        Require(
            latentClass.Beta.All(slopes => slopes is not null && slopes.Length == Covariates),
            $"the lists in beta of {name} must all be as long as the first class's first"
        );
        Require(IsAbsentOrHas(latentClass.Frailty, risks), $"{name} needs one frailty for each of the {risks} risks");
        Require(IsAbsentOrHas(latentClass.Risks, risks), $"{name} must list all {risks} risks, or none");
        Require(
            IsAbsentOrHas(latentClass.WeightSlopes, Covariates),
            $"{name} needs one of weight_slopes for each covariate"
        );
    }

    private static bool IsAbsentOrHas<T>(T[]? list, int length) => list is null || list.Length == length;

    private static void Require(bool holds, string rule)
    {
        if (!holds)
            throw new InputException($"The design cannot be used: {rule}.");
    }
}
