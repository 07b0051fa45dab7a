using System.Text.RegularExpressions;

namespace Hicr.Files.Input.Columns;

/// <summary>Recognises dates and times of day, as Excel, R, Stata, SAS and SPSS write them.</summary>
internal static partial class Dates
{
    private const string Month =
        "(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|ma[yi]|june?|july?|aug(ust)?|sep(t|tember)?|o[ck]t(ober)?|nov(ember)?|de[cz](ember)?)";

    public static bool Fill(Column column) =>
        column.TextCells > column.NumberCells
            ? 2 * column.Words.Where(word => Written().IsMatch(word.Text)).Sum(word => word.Cells)
                > column.Words.Sum(word => word.Cells)
            : column.NumberCells > 0 && column.Numbers().All(IsYearMonthDay);

    /// <summary>Whether the column seems to count days as Excel, R, Stata and SAS store dates. The size tells it from age_at_index_date.</summary>
    public static bool AreCountedBy(Column column) =>
        column.TextCells == 0
        && Named().IsMatch(column.Name)
        && column.Numbers().Any(number => Math.Abs(number) > 3000);

    private static bool IsYearMonthDay(double number) =>
        number is > 1850_00_00 and < 2100_00_00
        && double.IsInteger(number)
        && (int)number / 100 % 100 is >= 1 and <= 12
        && (int)number % 100 is >= 1 and <= 31;

    [GeneratedRegex(
        @"^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.] ?\d\d?[-/.] ?(\d\d){1,2}|\d\d?[-/. ]{0,2}"
            + Month
            + @"[-/., ]{0,2}(\d\d){0,2}|"
            + Month
            + @"[-/. ]{1,2}(\d\d?,? )?(\d\d){1,2}|(\d|\d:[0-5])\d:[0-5]\d)($|[ T:])",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Written();

    [GeneratedRegex(
        @"(^|[^a-z])(date|datum|dob)($|[^a-z])|(birth|start|end|entry|exit|death|dx)date$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Named();
}
