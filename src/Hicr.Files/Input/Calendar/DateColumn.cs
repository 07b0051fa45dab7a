using Hicr.Engine;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Calendar;

/// <summary>Reads a column of dates. Whether days or months come first is settled by the whole column.</summary>
internal static class DateColumn
{
    private const double LeastGapAboveZero = 3650;

    // Programs write these for an empty date: the day 0 of Excel and of SQL Server, and the ends of time.
    private static readonly DateOnly[] Placeholders = [new(1899, 12, 30), new(1899, 12, 31), new(1900, 1, 1)];
    private static readonly DateOnly Earliest = new(1800, 1, 1);
    private static readonly DateOnly Latest = new(2200, 1, 1);

    /// <summary>Whether the column spells out dates, also as 20200131, rather than holding a count.</summary>
    public static bool IsWritten(Column column) => column.IsMostlyText || Dates.AreWrittenIn(column);

    /// <summary>Each row's date in days since the year 1, and NaN where it is missing.</summary>
    public static double[] Read(Column column, Notices notices)
    {
        var daysByWord = ReadWords(column);
        var days = new double[column.Rows];
        for (var row = 0; row < days.Length; row++)
        {
            if (column.IsMissing(row))
            {
                days[row] = double.NaN;
                continue;
            }

            days[row] = column.IsText(row) ? daysByWord[(int)column[row]] : WrittenDate.FromDigits(column[row]);
            if (double.IsNaN(days[row]))
                throw NoDate(column, row);
        }

        WarnOfPlaceholders(column, days, notices);
        return days;
    }

    /// <summary>
    /// The same for a column that counts days, in which a lone 0 is what a formula makes of an empty cell.
    /// </summary>
    public static double[] ReadCounts(Column column, Notices notices)
    {
        var zeros = column.Numbers().Count(day => day == 0);
        if (zeros > 0 && column.Numbers().All(day => day is 0 or > LeastGapAboveZero))
            WarnOfPlaceholder(column, "0", zeros, notices);
        return column.NumbersOrNaN();
    }

    private static double[] ReadWords(Column column)
    {
        WrittenDate[] dates = [.. column.Words.Select(word => WrittenDate.Parse(word.Text))];
        var onlyDayFirst = Array.FindIndex(dates, date => date.IsDate && double.IsNaN(date.MonthFirst));
        var onlyMonthFirst = Array.FindIndex(dates, date => date.IsDate && double.IsNaN(date.DayFirst));
        if (onlyDayFirst >= 0 && onlyMonthFirst >= 0)
        {
            throw column.Fault(
                $"has the day first in {Cite(column, onlyDayFirst)}, "
                    + $"but the month first in {Cite(column, onlyMonthFirst)}. "
                    + "Write all its dates in one way, best as 2020-01-31."
            );
        }

        var eitherWay = Array.FindIndex(dates, date => date.IsDate && date.DayFirst != date.MonthFirst);
        if (onlyDayFirst < 0 && onlyMonthFirst < 0 && eitherWay >= 0)
        {
            throw column.Fault(
                $"has dates such as {Cite(column, eitherWay)}, "
                    + "and none shows whether the day or the month comes first. "
                    + "Write them as 2020-01-31."
            );
        }

        return Array.ConvertAll(dates, date => onlyMonthFirst >= 0 ? date.MonthFirst : date.DayFirst);
    }

    private static void WarnOfPlaceholders(Column column, double[] days, Notices notices)
    {
        var rows = Enumerable.Range(0, days.Length).Where(row => IsPlaceholder(days[row]));
        foreach (var (text, count) in rows.CountBy(row => CellIn(column, row)))
            WarnOfPlaceholder(column, text, count, notices);
    }

    private static void WarnOfPlaceholder(Column column, string text, int rows, Notices notices)
    {
        var remedy = new Remedy("--missing", $"{column.Name}={text}");
        notices.Warn(
            DoubtCodes.MissingCode,
            $"Column {column.QuotedName} has {text} in {Wording.Count(rows, "row")}. "
                + $"If that stands for no date, add {remedy}.",
            remedies: remedy
        );
    }

    private static bool IsPlaceholder(double day) =>
        day < Earliest.DayNumber || day > Latest.DayNumber || Array.Exists(Placeholders, date => date.DayNumber == day);

    private static InputException NoDate(Column column, int row) =>
        column.Fault(
            $"has {column.Cite(CellIn(column, row), row)}, which is no date. "
                + "Write it as 2020-01-31, or name it with --missing."
        );

    private static string CellIn(Column column, int row) => column.IsText(row) ? column.TextIn(row) : $"{column[row]}";

    private static string Cite(Column column, int word)
    {
        var row = Enumerable.Range(0, column.Rows).First(row => column.IsText(row) && column[row] == word);
        return column.Cite(column.TextIn(row), row);
    }
}
