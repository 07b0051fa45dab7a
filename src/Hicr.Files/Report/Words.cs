using System.Globalization;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Files.Report;

/// <summary>Numbers and lists as a paper would print them.</summary>
internal static class Words
{
    public static string Percent(double share) => double.IsNaN(share) ? "–" : $"{Points(share)}%";

    public static string Percent(Estimate share) => Percent(share.Value) + Interval(share);

    /// <summary>A share in hundredths, with enough decimals that a rare risk does not read as none.</summary>
    public static string Points(double share) =>
        (Math.Abs(share) < 5e-6 ? 0 : 100 * share)
            .ToString(
                Math.Abs(share) switch
                {
                    < 5e-6 or >= 0.01 => "0.0",
                    < 0.001 => "0.000",
                    _ => "0.00",
                },
                CultureInfo.InvariantCulture
            )
            .Replace('-', '−');

    public static string Interval(Estimate share, string prefix = "") =>
        double.IsNaN(share.Low + share.High) ? "" : $" ({prefix}{Points(share.Low)} to {Points(share.High)})";

    /// <summary>A number to so many significant digits, but with all of its whole part.</summary>
    public static string Number(double value, int digits = 6) =>
        value.ToString(Math.Abs(value) >= Math.Pow(10, digits - 1) ? "0" : $"G{digits}", CultureInfo.InvariantCulture);

    /// <summary>A risk's name within a sentence: a word needs quotes there, and a number does not.</summary>
    public static string Named(string risk) => risk.All(char.IsAsciiDigit) ? risk : $"“{risk}”";

    public static string Count(int count, string one, string many) => $"{count} {(count == 1 ? one : many)}";

    /// <summary>a, b and c.</summary>
    public static string List<T>(IEnumerable<T> items, string last = "and") =>
        items.ToArray() is var all && all.Length < 2
            ? string.Concat(all)
            : $"{string.Join(", ", all[..^1])} {last} {all[^1]}";
}
