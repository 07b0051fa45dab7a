using System.Globalization;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Files.Report;

/// <summary>Numbers and lists as a paper would print them.</summary>
internal static class Words
{
    /// <summary>An em space, which a browser does not collapse.</summary>
    public const string Indent = "\u2003";

    private const int SignificantDigits = 6;

    private static readonly string[] SmallCounts = "no one two three four five six seven eight nine".Split(' ');

    public static string Percent(double share) => double.IsNaN(share) ? "–" : $"{PercentagePoints(share)}%";

    public static string Percent(Estimate share) => Percent(share.Value) + Interval(share);

    /// <summary>A share in hundredths, with enough decimals that a rare risk does not read as none.</summary>
    public static string PercentagePoints(double share)
    {
        // Even three decimals would show nothing of this.
        if (Math.Abs(share) < 5e-6)
            return "0.0";

        var format = Math.Abs(share) switch
        {
            >= 0.01 => "0.0",
            >= 0.001 => "0.00",
            _ => "0.000",
        };
        return (100 * share).ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    /// <summary>" (1.2 to 3.4)" in percentage points, or nothing if there is no interval.</summary>
    public static string Interval(Estimate share, string prefix = "")
    {
        if (double.IsNaN(share.Low) || double.IsNaN(share.High))
            return "";
        return $" ({prefix}{PercentagePoints(share.Low)} to {PercentagePoints(share.High)})";
    }

    /// <summary>A number to six significant digits, but with all of its whole part.</summary>
    public static string Number(double value)
    {
        var isLarge = Math.Abs(value) >= Math.Pow(10, SignificantDigits - 1);
        return value.ToString(isLarge ? "0" : $"G{SignificantDigits}", CultureInfo.InvariantCulture);
    }

    /// <summary>The strength of a tie between risks: "τ = −0.25".</summary>
    public static string Tau(double tau) => $"τ = {Number(tau).Replace('-', '−')}";

    /// <summary>A risk's name within a sentence: a word needs quotes there, and a number does not.</summary>
    public static string Named(string risk) => risk.All(char.IsAsciiDigit) ? risk : $"“{risk}”";

    /// <summary>For a title. A word such as "mCRC" has its capitals already.</summary>
    public static string Capitalised(string text) =>
        text.Split(' ')[0].Any(char.IsUpper) ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A small count as a word, and any other in digits.</summary>
    public static string InWords(int count) => SmallCounts.ElementAtOrDefault(count) ?? $"{count}";

    public static string Count(int count, string singular, string plural) =>
        $"{count} {(count == 1 ? singular : plural)}";

    /// <summary>"a, b and c".</summary>
    public static string List<T>(IEnumerable<T> items, string conjunction = "and")
    {
        T[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }
}
