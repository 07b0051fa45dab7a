using System.Text;

namespace Hicr.Files.Figures;

/// <summary>
/// Makes text safe to draw, and fits it into its room. The reader's machine picks the font, so room is left for the
/// widest common ones, DejaVu Sans and Verdana. An em is one font size.
/// </summary>
internal static class FigureText
{
    public const string Font = "Arial, Helvetica, Liberation Sans, sans-serif";

    /// <summary>The usual font size, in pixels.</summary>
    public const double Size = 14;

    /// <summary>How much wider bold text is.</summary>
    public const double BoldFactor = 1.15;

    /// <summary>A shortened text keeps less of its start than of its end, where a group's label stands.</summary>
    private const double HeadShare = 0.4;

    private const string Ellipsis = "…";
    private const char ZeroWidthSpace = '\u200b';

    /// <summary>The text with a space for each character that XML forbids.</summary>
    public static string Clean(string text) => string.Concat(Letters(text));

    /// <summary>A width that the text does not exceed.</summary>
    public static double Ems(string text) => text.Sum(Ems);

    /// <summary>The font size at which the text just fills so many pixels, kept within limits.</summary>
    public static double FittingSize(string text, double room, double smallest, double largest) =>
        Math.Clamp(room / Ems(text), smallest, largest);

    /// <summary>Clean text of at most so many ems. It loses its middle, since names differ at their ends.</summary>
    public static string Shorten(string text, double maxEms)
    {
        // The slack keeps a text whole whose font size was chosen to fit it exactly.
        if (Ems(text) <= maxEms + 1e-9)
            return Clean(text);

        var letters = Letters(text);
        var emsLeft = maxEms - Ems(Ellipsis);
        var head = letters[..CountFitting(letters, HeadShare * emsLeft)];
        var tail = letters[^CountFitting(Enumerable.Reverse(letters), (1 - HeadShare) * emsLeft)..];
        return string.Concat([.. head, Ellipsis, .. tail]);
    }

    /// <summary>OxyPlot reads ^{…} and _{…} as superscript and subscript, unless something parts them.</summary>
    public static string ForOxyPlot(string text) => text.Replace("{", ZeroWidthSpace + "{", StringComparison.Ordinal);

    public static string FromOxyPlot(string text) => text.Replace($"{ZeroWidthSpace}", "", StringComparison.Ordinal);

    private static int CountFitting(IEnumerable<string> letters, double emsLeft)
    {
        var count = 0;
        foreach (var letter in letters)
        {
            emsLeft -= Ems(letter);
            if (emsLeft < 0)
                break;
            count++;
        }

        return count;
    }

    /// <summary>Letters of like width go together, at the width of the widest.</summary>
    private static double Ems(char letter) =>
        letter switch
        {
            _ when "ijl' ,.".Contains(letter) => 0.37,
            _ when "frtI:;/\\|-()[]!\"".Contains(letter) => 0.46,
            _ when "wM#+<=>^~мы".Contains(letter) => 0.87,
            _ when "mW@%æœŵŉωжфшщюљњ".Contains(letter) => 1.08,
            (>= 'A' and <= 'Z') or '&' => 0.79,
            _ when char.IsAscii(letter) || "–“”".Contains(letter) => 0.64,
            _ when char.IsLower(letter) => 0.72,
            _ => 1.16,
        };

    private static string[] Letters(string text) => [.. text.EnumerateRunes().Select(AllowedInXml)];

    private static string AllowedInXml(Rune letter) =>
        letter.Value is < ' ' or 0xFFFE or 0xFFFF ? " " : letter.ToString();
}
