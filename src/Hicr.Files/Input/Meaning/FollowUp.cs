using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Checks the times of exit and entry, row by row.</summary>
internal static class FollowUp
{
    private const int MostRowsListed = 5;

    // Among this many times or fewer, the last may be the sum of the others by chance.
    private const int TimesThatMaySumByChance = 10;
    private const double RelativeToleranceOfTotal = 1e-6;

    public static void Check(Column time, Column? entry)
    {
        RequireTimes(time);
        RefuseRowOfTotals(time);
        if (entry is null)
            return;
        RequireTimes(entry);
        RequireEntryBeforeExit(entry, time);
    }

    private static void RequireTimes(Column column)
    {
        NumberColumns.RequireNumbers(column);
        var negativeRows = RowsWhere(column, row => column[row] < 0);
        if (negativeRows.Length > 0)
        {
            var places = ListPlaces(column, negativeRows, row => $"{column[row]}");
            throw column.Fault(
                $"has a negative time on {places}. Correct it, or name it with --missing if it is a code."
            );
        }
    }

    private static void RequireEntryBeforeExit(Column entry, Column time)
    {
        var lateRows = RowsWhere(entry, row => !time.IsMissing(row) && entry[row] >= time[row]);
        if (lateRows.Length > 0)
        {
            var places = ListPlaces(entry, lateRows, row => $"{entry[row]} against {time[row]}");
            throw entry.Fault(
                $"has an entry that is not before the exit in {time.QuotedName} on {places}. "
                    + "Correct or remove such rows: they spend no time at risk."
            );
        }
    }

    /// <summary>A spreadsheet's row of totals would pass for a person with a very long follow-up.</summary>
    private static void RefuseRowOfTotals(Column time)
    {
        var lastRow = time.Rows - 1;
        if (time.NumberCells <= TimesThatMaySumByChance || time.IsMissing(lastRow))
            return;

        // If the last time is the sum of the others, all of them add up to twice the last.
        var last = time[lastRow];
        var isTotal = Math.Abs(time.Numbers().Sum() - 2 * last) < RelativeToleranceOfTotal * last;
        if (isTotal && time.Numbers().Count(value => value > 0) > TimesThatMaySumByChance)
        {
            throw time.Fault(
                $"ends on {time.Place(lastRow)} with the sum of the rows above. Remove the row of totals."
            );
        }
    }

    /// <summary>The rows that have a value in the column and meet the condition.</summary>
    private static int[] RowsWhere(Column column, Func<int, bool> condition) =>
        [.. Enumerable.Range(0, column.Rows).Where(row => !column.IsMissing(row) && condition(row))];

    /// <summary>The first of the rows, for a message: "line 3 (-2), line 8 (-1) and 4 more".</summary>
    private static string ListPlaces(Column column, int[] rows, Func<int, string> describe)
    {
        var first = rows.Take(MostRowsListed).Select(row => $"{column.Place(row)} ({describe(row)})");
        var others = rows.Length > MostRowsListed ? $" and {rows.Length - MostRowsListed} more" : "";
        return string.Join(", ", first) + others;
    }
}
