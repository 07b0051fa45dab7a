using System.Text;

namespace Hicr.Files.Figures;

/// <summary>Makes text safe to draw, and says how much room it needs.</summary>
internal static class FigureText
{
    public const string Font = "Arial, Helvetica, Liberation Sans, sans-serif";

    /// <summary>The usual font size, in pixels.</summary>
    public const double Size = 14;

    /// <summary>Text made safe to draw. A long one loses its middle, since names differ at their ends.</summary>
    public static string Clean(string text, int maxLetters)
    {
        string[] letters = [.. text.EnumerateRunes().Select(AllowedInXml)];
        if (letters.Length > maxLetters)
        {
            var half = maxLetters / 2;
            letters = [.. letters[..half], "…", .. letters[^(half - 1)..]];
        }

        // OxyPlot reads ^{…} and _{…} as superscript and subscript, unless a zero-width space parts them.
        return string.Concat(letters).Replace("{", "\u200b{", StringComparison.Ordinal);
    }

    /// <summary>A generous guess at a text's width, in font sizes. OxyPlot has no fonts to measure with.</summary>
    public static double Ems(string text) => text.Sum(Ems);

    private static double Ems(char letter) =>
        letter switch
        {
            'i' or 'j' or 'l' or 'f' or 't' or 'r' or ' ' or '.' or ',' or ':' or '(' or ')' or '-' => 0.34,
            'm' or 'w' or 'M' or 'W' or > '\u2000' => 1,
            _ => char.IsUpper(letter) ? 0.78 : 0.59,
        };

    private static string AllowedInXml(Rune letter) =>
        letter.Value is < ' ' or 0xFFFE or 0xFFFF ? " " : letter.ToString();
}
