using System.Text.Json.Serialization;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Analyses.Results;

/// <summary>β and its error per standard deviation; the hazard ratio and its 95% interval per raw unit, null if too large for a number.</summary>
internal sealed record Coefficient(
    int Class,
    string Risk,
    string Term,
    double Beta,
    double? Se,
    double? HazardRatio,
    double? Low,
    double? High
)
{
    public static Coefficient FromEstimate(
        int latentClass,
        string risk,
        string term,
        double beta,
        double? se,
        double sd
    ) =>
        new(
            latentClass,
            risk,
            term,
            beta,
            se,
            Ratio(beta / sd),
            Ratio((beta - ParameterCovariance.Z95 * se) / sd),
            Ratio((beta + ParameterCovariance.Z95 * se) / sd)
        );

    public static double? Ratio(double? logarithm) => logarithm is < 700 and > -700 ? Math.Exp(logarithm.Value) : null;
}

/// <summary>A base hazard's rates ξ at its knots. A rate on its bound has no error. The class is null where all share the hazard.</summary>
internal sealed record BaseHazard(
    string Risk,
    int? Class,
    IReadOnlyList<double> KnotTimes,
    IReadOnlyList<double> Xi,
    IReadOnlyList<double?> XiSe
);

/// <summary>The winning cell in full.</summary>
internal sealed record BestModel(
    string Model,
    Baseline Baseline,
    int Classes,
    int Knots,
    double Psi,
    double LogLikelihood,
    int Parameters,
    double Aic,
    double Bic,
    double EffectiveClasses,
    double Entropy,
    int Restarts,
    int RestartsAtBest,
    bool Converged,
    StopReason StopReason,
    IReadOnlyList<double> Weights,
    [property: JsonPropertyOrder(1)] IReadOnlyList<double>? WeightsSe,
    [property: JsonPropertyOrder(1)] IReadOnlyList<IReadOnlyList<double>> ClassEvents,
    [property: JsonPropertyOrder(1)] IReadOnlyList<Coefficient> Coefficients,
    [property: JsonPropertyOrder(1)] IReadOnlyList<BaseHazard> BaseHazards,
    [property: JsonPropertyOrder(3)] double[] Point,
    [property: JsonPropertyOrder(3)] double[][]? PointCovariance
)
    : GridRow(
        Model,
        Baseline,
        Classes,
        Knots,
        Psi,
        LogLikelihood,
        Parameters,
        Aic,
        Bic,
        EffectiveClasses,
        Entropy,
        Restarts,
        RestartsAtBest,
        Converged,
        StopReason,
        Weights
    )
{
    /// <summary>For a Gaussian model, C: how the frailties and slopes vary together between people, risk by risk.</summary>
    [JsonPropertyOrder(2)]
    public double[][]? Covariance { get; init; }

    [JsonPropertyOrder(2)]
    public IReadOnlyList<Spread> Spreads { get; init; } = [];

    [JsonPropertyOrder(2)]
    public IReadOnlyList<Membership> Memberships { get; init; } = [];

    [JsonPropertyOrder(2)]
    public CensoringTest? CensoringTest { get; init; }
}
