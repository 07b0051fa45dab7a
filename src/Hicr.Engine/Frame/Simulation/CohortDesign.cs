using Hicr.Engine.Numerics.LinearAlgebra;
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

/// <summary>Visits at which the first covariate takes a new value, which is still a standard Gaussian.</summary>
/// <param name="Every">The time between two.</param>
/// <param name="Correlation">Between one value and the next.</param>
internal sealed record VisitDesign(double Every, double Correlation = 0.5);

/// <summary>Values of the first covariate that go missing by chance, and are imputed.</summary>
/// <param name="Count">How many imputations there are.</param>
/// <param name="Missing">The share that is missing.</param>
internal sealed record ImputationDesign(int Count, double Missing);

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
/// <param name="Strata">For each stratum, all equally likely, a factor on every base hazard.</param>
/// <param name="Visits">They give people several intervals.</param>
/// <param name="Subcohort">
/// The chance that somebody without an event of the first risk is sampled. All with one are.
/// </param>
/// <param name="RoundTo">
/// Makes a table of counts: covariates are 0 or 1, and times are rounded up to multiples of this.
/// </param>
/// <param name="Imputations">They make a stacked table.</param>
/// <param name="FirstYear">
/// Times are years, written as dates. Each person's origin is a day in the ten years from this one.
/// </param>
internal sealed record CohortDesign(
    RiskDesign[] Risks,
    ClassDesign[] Classes,
    int Rows = 1600,
    double? EndOfTrial = null,
    double CensoringRate = 0,
    double[][]? Covariance = null,
    double? LastEntry = null,
    double[]? Strata = null,
    VisitDesign? Visits = null,
    double? Subcohort = null,
    double? RoundTo = null,
    ImputationDesign? Imputations = null,
    int? FirstYear = null
)
{
    // Lets three weights of 0.33 pass.
    private const double WeightTolerance = 0.011;

    // Keeps the class weights from overflowing.
    private const double MaxLogWeight = 300;

    private const int MostVisits = 1000;
    private const int MostImputations = 200;
    private const int LongestDatedTrial = 200;

    // An eigenvalue of 0 can come out this far below it.
    private const double EigenvalueTolerance = 1e-9;

    public int Covariates => Classes[0].Beta[0].Length;

    /// <summary>Each class's weight w_l·exp(slopes_l·z) for a person, up to a common factor.</summary>
    public double[] ClassWeights(double[] z) => Array.ConvertAll(Classes, own =>
        {
            var logFactor = own.WeightSlopes is null ? 0 : Vectors.Dot(own.WeightSlopes, z);
            return own.Weight * Math.Exp(Math.Clamp(logFactor, -MaxLogWeight, MaxLogWeight));
        });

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
        ValidateStudy(hasRandomEffects: Covariance is not null || allRisks.Any(risk => risk.GammaVariance > 0));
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

    private void ValidateStudy(bool hasRandomEffects)
    {
        Require(
            Strata is null || (Strata.Length > 0 && Strata.All(factor => factor > 0)),
            "strata must list factors above 0"
        );
        Require(Subcohort is null or (> 0 and <= 1), "subcohort must be above 0, and at most 1");
        Require(RoundTo is null or > 0, "round_to must be above 0");
        Require(
            RoundTo is null || (Visits is null && Imputations is null && LastEntry is null && FirstYear is null),
            "round_to does not go with visits, imputations, last_entry or first_year"
        );
        Require(
            FirstYear is null || (FirstYear is >= 1900 and <= 2100 && EndOfTrial <= LongestDatedTrial),
            $"first_year must be from 1900 to 2100, and needs an end_of_trial of at most {LongestDatedTrial}"
        );
        if (Visits is not null)
        {
            Require(
                Covariates > 0 && Math.Abs(Visits.Correlation) <= 1,
                "visits need a covariate, and a correlation from -1 to 1"
            );
            Require(
                Visits.Every >= EndOfTrial / MostVisits,
                $"visits need an end_of_trial, before which there are at most {MostVisits}"
            );
        }

        if (Imputations is not null)
        {
            Require(
                Imputations is { Count: >= 2 and <= MostImputations, Missing: >= 0 and < 1 } && Covariates > 0,
                $"imputations need a covariate, a count from 2 to {MostImputations}, and a missing share below 1"
            );
            Require(
                Visits is null && !hasRandomEffects,
                "imputations do not go with visits, covariance or gamma_variance"
            );
        }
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
