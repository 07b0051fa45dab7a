using System.Globalization;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;

namespace Hicr.Files.Output;

/// <summary>A ratio and its interval as a paper would print them: 1.24 (1.05 to 1.47).</summary>
internal static class RatioText
{
    /// <summary>Stands for class 1's frailty, with which the other classes are compared.</summary>
    public const string Reference = "1 (reference)";

    /// <summary>Follows the name of a covariate whose ratio is <see cref="Coefficient.Incomplete"/>.</summary>
    private const string IncompleteMark = " †";

    public const string IncompleteNote =
        "† The model's ratio is only an average: "
        + "this effect is curved, changes with time or depends on another covariate.";

    private const int MinDecimals = 2;
    private const int MaxDecimals = 12;

    /// <summary>The covariate's name, marked if a shape term makes its ratio incomplete.</summary>
    public static string Label(string term, bool isIncomplete) => isIncomplete ? term + IncompleteMark : term;

    public static string Format(Coefficient coefficient) =>
        coefficient is { Term: Covariate.Frailty, Class: 1 }
            ? Reference
            : Format(coefficient.HazardRatio, coefficient.Low, coefficient.High);

    public static string Format(ClassicalCoefficient coefficient) =>
        coefficient.Flag switch
        {
            NoEstimate.PlusInfinity => "runs to infinity",
            NoEstimate.MinusInfinity => "runs to 0",
            NoEstimate.NotEstimable => "not estimable",
            _ => Format(coefficient.HazardRatio, coefficient.Low, coefficient.High),
        };

    /// <summary>A null is too large or too small for a number. If both ends are null, there is no interval.</summary>
    public static string Format(double? ratio, double? low, double? high)
    {
        if (ratio is not { } value)
            return "out of range: rescale the covariate";

        // The ratio for one day of age is 1.0002 (1.0001 to 1.0003), which two decimals would print as no effect.
        var width = (high - low) ?? Math.Abs(value - 1);
        var decimals = width > 0 ? (int)Math.Clamp(DecimalsForTwoDigits(width), MinDecimals, MaxDecimals) : MinDecimals;
        var estimate = FormatNumber(value, decimals);
        if (low is null && high is null)
            return estimate;

        var lowEnd = FormatNumber(low ?? 0, decimals);
        var highEnd = high is null ? "infinity" : FormatNumber(high.Value, decimals);
        return $"{estimate} ({lowEnd} to {highEnd})";
    }

    private static string FormatNumber(double number, int decimals)
    {
        var format = number switch
        {
            >= 1e5 or (> 0 and < 1e-4) => "0.0e0",
            >= 100 => "0",
            > 0 and < 0.1 => $"F{Math.Max(decimals, (int)DecimalsForTwoDigits(number))}",
            _ => $"F{decimals}",
        };
        return number.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>How many decimals show two significant digits of a positive number.</summary>
    private static double DecimalsForTwoDigits(double number) => Math.Ceiling(-Math.Log10(number)) + 1;
}
