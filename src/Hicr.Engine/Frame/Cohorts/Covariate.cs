using System.Text.Json.Serialization;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>One column of the design, with the mean and population standard deviation that standardise it.</summary>
internal sealed record Covariate(string Name, double Mean, double Sd)
{
    /// <summary>The name of the intercept among a class's coefficients. No column may have it.</summary>
    public const string Frailty = "(frailty)";

    // Standardising leaves this many digits of a value intact.
    private const int ExactDigits = 12;

    /// <summary>Whether it changes during somebody's follow-up.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Changes { get; init; }

    /// <summary>A column that is still in its own units.</summary>
    public static Covariate Raw(string name) => new(name, Mean: 0, Sd: 1);

    public double Standardise(double value) => (value - Mean) / Sd;

    /// <summary>The value in its own units, less the rounding that standardising left in its last digits.</summary>
    public double Unstandardise(double z)
    {
        var magnitude = Math.Floor(Math.Log10(Math.Abs(Mean) + Sd));
        var scale = Math.Pow(10, ExactDigits - 1 - magnitude);

        // Adding 0 turns −0 into 0.
        return Math.Round((Mean + Sd * z) * scale) / scale + 0;
    }
}
