using System.Globalization;

namespace Hicr.Files.Output;

/// <summary>A ratio and its interval as a paper would print them: 1.24 (1.05 to 1.47).</summary>
internal static class RatioText
{
    public static string Format(double? ratio, double? low, double? high)
    {
        if (ratio is not { } value)
            return "out of range: rescale the covariate";

        // A ratio for one day of age is 1.0002 (1.0001 to 1.0003), which two decimals would print as no effect at all.
        var spread = high - low ?? Math.Abs(value - 1);
        var decimals = spread > 0 ? (int)Math.Clamp(Math.Ceiling(-Math.Log10(spread)) + 1, 2, 12) : 2;
        return low is null && high is null
            ? Text(value)
            : $"{Text(value)} ({Text(low ?? 0)} to {(high is { } top ? Text(top) : "infinity")})";

        string Text(double number) =>
            number.ToString(
                number is >= 1e5 or (> 0 and < 1e-4) ? "0.0e0"
                    : number >= 100 ? "0"
                    : number is > 0 and < 0.1 ? $"F{Math.Max(decimals, (int)Math.Ceiling(-Math.Log10(number)) + 1)}"
                    : $"F{decimals}",
                CultureInfo.InvariantCulture
            );
    }
}
