using System.Text.Json.Serialization;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Analyses.Results;

/// <summary>One effect in one class, as result.json holds it.</summary>
/// <param name="Class">The class, counted from 1.</param>
/// <param name="Risk">The risk.</param>
/// <param name="Term">The covariate, or <see cref="Covariate.Frailty"/>.</param>
/// <param name="Beta">β per standard deviation.</param>
/// <param name="Se">Its standard error, if there is one.</param>
/// <param name="HazardRatio">Per raw unit. Like its limits, it is null if it is too large for a number.</param>
/// <param name="Low">The lower end of its 95% Wald interval.</param>
/// <param name="High">The upper end.</param>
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
    // exp overflows a double at 709.8.
    private const double MaxLogRatio = 700;

    /// <summary>
    /// Whether a shape term holds the rest of the covariate's effect, so that this is only its average.
    /// </summary>
    public bool Incomplete { get; init; }

    /// <summary>With imputations: the fraction of missing information.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Fmi { get; init; }

    /// <summary>Adds the hazard ratio exp(β/sd) and its interval to β and its error per standard deviation.</summary>
    public static Coefficient FromEstimate(
        int latentClass,
        string risk,
        string term,
        double beta,
        double? se,
        double sd,
        Pooled? pooling = null
    )
    {
        var margin = pooling?.Margin ?? ParameterCovariance.Z95 * se;
        var low = Ratio((beta - margin) / sd);
        var high = Ratio((beta + margin) / sd);
        return new Coefficient(latentClass, risk, term, beta, se, Ratio(beta / sd), low, high)
        {
            Fmi = pooling?.MissingInformation,
        };
    }

    /// <summary>exp of a log ratio, or null if that or its inverse is too large for a number.</summary>
    public static double? Ratio(double? logarithm) =>
        logarithm is > -MaxLogRatio and < MaxLogRatio ? Math.Exp(logarithm.Value) : null;
}
