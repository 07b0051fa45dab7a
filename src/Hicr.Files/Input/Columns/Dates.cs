using System.Text.RegularExpressions;

namespace Hicr.Files.Input.Columns;

/// <summary>Recognises dates and times of day, as Excel, R, Stata, SAS and SPSS write them.</summary>
internal static partial class Dates
{
    // Dates stored as days since 1900, 1960 or 1970 are larger than this. An age_at_index_date is not.
    private const double LeastDayCount = 3000;

    // In English, with the German spellings of the short forms.
    private const string Month =
        "(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|ma[yi]|june?|july?|aug(ust)?"
        + "|sep(t|tember)?|o[ck]t(ober)?|nov(ember)?|de[cz](ember)?)";

    // 2020-01-31
    private const string YearFirst = @"\d{4}[-/.]\d\d?[-/.]\d\d?";

    // 31.01.2020 or 1/31/20
    private const string YearLast = @"\d\d?[-/.] ?\d\d?[-/.] ?(\d\d){1,2}";

    // 31jan2020, 31-Jan-20 or 1-Mar
    private const string DayThenMonth = @"\d\d?[-/. ]{0,2}" + Month + @"[-/., ]{0,2}(\d\d){0,2}";

    // Feb 1, 2020 or Feb-20
    private const string MonthFirst = Month + @"[-/. ]{1,2}(\d\d?,? )?(\d\d){1,2}";

    // 10:30 or 9:05:30, but not the titre 1:40
    private const string TimeOfDay = @"(\d|\d:[0-5])\d:[0-5]\d";

    private const string EndOrMoreTime = "($|[ T:])";

    /// <summary>Whether most of the column's texts are dates, or all of its numbers read like 20200131.</summary>
    public static bool AreWrittenIn(Column column)
    {
        if (!column.IsMostlyText)
            return column.NumberCells > 0 && column.Numbers().All(IsYearMonthDay);

        var dateCells = column.Words.Where(word => WrittenDate().IsMatch(word.Text)).Sum(word => word.Cells);
        var allCells = column.Words.Sum(word => word.Cells);
        return 2 * dateCells > allCells;
    }

    /// <summary>Whether the column seems to count days, which is how Excel, R, Stata and SAS store dates.</summary>
    public static bool AreCountedBy(Column column)
    {
        if (column.TextCells > 0 || !NameOfDate().IsMatch(column.Name))
            return false;
        return column.Numbers().Any(number => Math.Abs(number) > LeastDayCount);
    }

    private static bool IsYearMonthDay(double number)
    {
        var hasLikelyYear = number is > 1850_00_00 and < 2100_00_00;
        if (!hasLikelyYear || !double.IsInteger(number))
            return false;
        var month = (int)number / 100 % 100;
        var day = (int)number % 100;
        return month is >= 1 and <= 12 && day is >= 1 and <= 31;
    }

    [GeneratedRegex(
        $"^({YearFirst}|{YearLast}|{DayThenMonth}|{MonthFirst}|{TimeOfDay}){EndOrMoreTime}",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex WrittenDate();

    // "Date" as a word of its own or in a known compound, so that "candidate" does not match.
    [GeneratedRegex(
        @"(^|[^a-z])(date|datum|dob)($|[^a-z])|(birth|start|end|entry|exit|death|dx)date$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfDate();
}
