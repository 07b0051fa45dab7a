using System.Globalization;
using System.Text.RegularExpressions;

namespace Hicr.Files.Input.Columns;

/// <summary>What a cell holds, and what it tells of the table's decimal mark.</summary>
internal enum Spelling : byte
{
    Missing,
    Text,

    /// <summary>A number that reads the same everywhere: 12.</summary>
    Plain,

    /// <summary>A number that shows the decimal mark to be a point: 1.5, 0.234, 1,234.5 or 1,234,567.</summary>
    Point,
    Comma,

    /// <summary>1.234, which is a thousand times more where the decimal mark is a comma.</summary>
    PointOrThousands,
    CommaOrThousands,
}

/// <summary>Reads a number as any country writes it. A mark that could part thousands is read as a decimal mark, and reported.</summary>
internal static partial class NumberText
{
    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static Spelling Parse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.IsEmpty)
            return Spelling.Text;
        // Signs come in no order, so they are dealt with by arithmetic and not by a branch that the processor would guess wrong.
        var minus = (text[0] == '-') | (text[0] == '\u2212') ? 1 : 0;
        text = text[(minus + (text[0] == '+' ? 1 : 0))..];

        var (digits, mark, end) = (0L, -1, 0);
        for (; end < text.Length; end++)
        {
            if (char.IsAsciiDigit(text[end]))
                digits = unchecked(10 * digits + (text[end] - '0'));
            else if (mark < 0 && text[end] is '.' or ',')
                mark = end;
            else
                break;
        }

        var count = mark < 0 ? end : end - 1;
        if (count == 0)
            return Spelling.Text;
        var spelling =
            mark < 0 ? Spelling.Plain
            : text[mark] == '.' ? Spelling.Point
            : Spelling.Comma;
        if (end == text.Length && count < PowersOfTen.Length)
        {
            // Both numbers are exact, so the quotient is correctly rounded.
            value = mark < 0 ? digits : digits / PowersOfTen[count - mark];
            if (mark is >= 1 and <= 3 && count - mark == 3 && text[0] != '0')
                spelling = spelling == Spelling.Point ? Spelling.PointOrThousands : Spelling.CommaOrThousands;
        }
        else if (end < text.Length && text[end] is not ('e' or 'E'))
        {
            spelling = ParseGrouped(text, out value);
        }
        else if (!TryParse(spelling == Spelling.Comma ? text.ToString().Replace(',', '.') : text, out value))
        {
            return Spelling.Text;
        }

        // Adding 0 keeps -0 from becoming a value of its own.
        value = value * (1 - 2 * minus) + 0.0;
        return spelling;
    }

    /// <summary>The one spelling under which a number serves as a level or an outcome.</summary>
    public static string Label(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static Spelling ParseGrouped(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (!Grouped().IsMatch(text))
            return Spelling.Text;
        var between = text[text.IndexOfAnyExceptInRange('0', '9')];
        var bare = text.ToString().Replace(between.ToString(), "", StringComparison.Ordinal);
        return !TryParse(bare.Replace(',', '.'), out value) ? Spelling.Text
            : between == ',' || bare.Contains('.') ? Spelling.Point
            : between == '.' || bare.Contains(',') ? Spelling.Comma
            : Spelling.Plain;
    }

    private static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(
            text,
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out value
        ) && double.IsFinite(value);

    [GeneratedRegex(@"^[1-9][0-9]{0,2}([., '\u2019\u00a0\u202f\u2009])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
