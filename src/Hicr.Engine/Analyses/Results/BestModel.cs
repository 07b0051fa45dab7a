using System.Text.Json.Serialization;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Analyses.Results;

/// <summary>A base hazard, as result.json holds it.</summary>
/// <param name="Risk">The risk.</param>
/// <param name="Class">The class that it belongs to, counted from 1, or null if all share it.</param>
/// <param name="KnotTimes">Where the knots are.</param>
/// <param name="Xi">The rate ξ at each knot.</param>
/// <param name="XiSe">Their standard errors. A rate on its bound of 0 has none.</param>
internal sealed record BaseHazard(
    string Risk,
    int? Class,
    IReadOnlyList<double> KnotTimes,
    IReadOnlyList<double> Xi,
    IReadOnlyList<double?> XiSe
)
{
    /// <summary>The stratum that it belongs to, if there are strata.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Stratum { get; init; }

    /// <summary>The jump in the cumulative hazard at the heap, if there is one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Jump { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? JumpSe { get; init; }
}

/// <summary>The winning cell in full: its row of the grid, and then its estimates.</summary>
/// <remarks>
/// <see cref="ClassEvents"/> are the expected events as [class][risk]. <see cref="Point"/> and
/// <see cref="PointCovariance"/> are the parameters in the model's own layout, from which predictions are made.
/// </remarks>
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
    /// <summary>
    /// How many of the people seen are expected in each class. Under delayed entry or sampling weights that is not
    /// their number times its share. Null in a result of a version before 0.4.
    /// </summary>
    [JsonPropertyOrder(2)]
    public IReadOnlyList<double>? ClassPeople { get; init; }

    /// <summary>
    /// For a Gaussian model, C: how the frailties and slopes vary together between people, risk by risk.
    /// </summary>
    [JsonPropertyOrder(2)]
    public double[][]? Covariance { get; init; }

    [JsonPropertyOrder(2)]
    public IReadOnlyList<Spread> Spreads { get; init; } = [];

    [JsonPropertyOrder(2)]
    public IReadOnlyList<Membership> Memberships { get; init; } = [];

    [JsonPropertyOrder(2)]
    public CensoringTest? CensoringTest { get; init; }

    [JsonPropertyOrder(3)]
    public StoredShapes? ShapeColumns { get; init; }

    /// <summary>The point of each imputation, if there are any.</summary>
    [JsonPropertyOrder(3)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double[]>? ImputedPoints { get; init; }

    /// <summary>
    /// How often the model's integral was refined, in the first imputation. It is given only under sampling weights,
    /// whose bands depend on it, and not by a version before 0.5.
    /// </summary>
    [JsonPropertyOrder(3)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Refinement { get; init; }
}
