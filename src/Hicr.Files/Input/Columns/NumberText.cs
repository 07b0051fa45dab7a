using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Hicr.Files.Input.Columns;

/// <summary>
/// Reads a number as any country writes it. A mark that could also separate thousands is read as a decimal mark, and
/// the <see cref="Spelling"/> says so, for <see cref="DecimalMarks"/> to settle later.
/// </summary>
internal static partial class NumberText
{
    private const char UnicodeMinus = '\u2212';

    // A whole number of up to this many digits is exact as a double.
    private const int MostExactDigits = 15;

    // One to three digits, and then groups of three that are all set off by the same point, comma, apostrophe or space.
    private const string Thousands = @"[1-9][0-9]{0,2}([., '\u2019\u00a0\u202f\u2009])[0-9]{3}(?:\1[0-9]{3})*";

    // A decimal mark other than the one between the thousands, and its digits.
    private const string Decimals = @"(?!\1)[.,][0-9]+";

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads a cell. If it is <see cref="Spelling.Text"/>, the value means nothing.</summary>
    public static Spelling Parse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.IsEmpty)
            return Spelling.Text;

        // Signs come in no order, so a branch on them would often be mispredicted. Arithmetic is quicker.
        var minusSigns = (text[0] == '-') | (text[0] == UnicodeMinus) ? 1 : 0;
        var plusSigns = text[0] == '+' ? 1 : 0;
        var sign = 1 - 2 * minusSigns;
        var spelling = ParseUnsigned(text[(minusSigns + plusSigns)..], out var magnitude);

        // Adding 0 keeps -0 from becoming a value of its own.
        value = magnitude * sign + 0.0;
        return spelling;
    }

    /// <summary>The one spelling under which a number serves as a level or an outcome.</summary>
    public static string Label(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Reads the common case itself, which is a few digits with at most one mark among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Spelling ParseUnsigned(ReadOnlySpan<char> text, out double value)
    {
        var digits = 0L;
        var markAt = -1;
        var end = 0;
        for (; end < text.Length; end++)
        {
            if (char.IsAsciiDigit(text[end]))
                digits = unchecked(10 * digits + (text[end] - '0'));
            else if (markAt < 0 && text[end] is '.' or ',')
                markAt = end;
            else
                break;
        }

        var hasMark = markAt >= 0;
        var digitCount = hasMark ? end - 1 : end;
        value = 0;
        if (digitCount == 0)
            return Spelling.Text;
        if (end < text.Length && text[end] is not ('e' or 'E'))
            return ParseGrouped(text, out value);
        if (end < text.Length || digitCount > MostExactDigits)
            return ParseLongOrScientific(text, markAt, out value);
        if (!hasMark)
        {
            value = digits;
            return Spelling.Plain;
        }

        // Both numbers are exact, so the quotient is correctly rounded.
        var decimalPlaces = digitCount - markAt;
        value = digits / PowersOfTen[decimalPlaces];

        var couldMarkThousands = markAt is >= 1 and <= 3 && decimalPlaces == 3 && text[0] != '0';
        if (text[markAt] == '.')
            return couldMarkThousands ? Spelling.PointOrThousands : Spelling.Point;
        return couldMarkThousands ? Spelling.CommaOrThousands : Spelling.Comma;
    }

    /// <summary>Reads a number with an exponent or many digits. Its decimal mark is at −1 if it has none.</summary>
    private static Spelling ParseLongOrScientific(ReadOnlySpan<char> text, int markAt, out double value)
    {
        var hasComma = markAt >= 0 && text[markAt] == ',';
        var withPoint = hasComma ? text.ToString().Replace(',', '.') : text;
        if (!TryParseFinite(withPoint, out value))
            return Spelling.Text;
        if (markAt < 0)
            return Spelling.Plain;
        return hasComma ? Spelling.Comma : Spelling.Point;
    }

    /// <summary>Reads a number whose thousands are set off, such as 1,234.5 or 1 234 567.</summary>
    private static Spelling ParseGrouped(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (!GroupedNumber().IsMatch(text))
            return Spelling.Text;

        var thousandsMark = text[text.IndexOfAnyExceptInRange('0', '9')];
        var ungrouped = text.ToString().Replace(thousandsMark.ToString(), "", StringComparison.Ordinal);
        if (!TryParseFinite(ungrouped.Replace(',', '.'), out value))
            return Spelling.Text;
        if (thousandsMark == ',' || ungrouped.Contains('.'))
            return Spelling.Point;
        if (thousandsMark == '.' || ungrouped.Contains(','))
            return Spelling.Comma;
        return Spelling.Plain;
    }

    private static bool TryParseFinite(ReadOnlySpan<char> text, out double value)
    {
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(text, Style, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    [GeneratedRegex($"^{Thousands}(?:{Decimals})?$")]
    private static partial Regex GroupedNumber();
}
