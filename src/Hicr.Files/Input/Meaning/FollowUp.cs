using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Designs;
using Hicr.Files.Input.Doubts;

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

    /// <summary>Those of the rows that spend some time at risk, which with delayed entry not all need.</summary>
    public static TableRows RowsAtRisk(TableRows rows, Column time, Column? entry, double? from) =>
        entry is null ? rows : rows.Where(row => time[row] > Math.Max(entry[row], from ?? 0));

    /// <summary>When each of the rows comes to be at risk, or null without delayed entry.</summary>
    public static double[]? Entries(Column? entry, int[] rows, double? from) =>
        entry is null ? null : Array.ConvertAll(rows, row => Math.Max(entry[row], from ?? 0));

    /// <summary>Tells of the complete rows that <see cref="RowsAtRisk"/> has left out.</summary>
    public static void TellOfRowsNotAtRisk(
        int[] complete,
        int[] atRisk,
        Roles roles,
        Outcomes outcomes,
        double? from,
        Notices notices
    )
    {
        if (atRisk.Length == complete.Length)
            return;
        var time = roles.Time;
        if (atRisk.Length == 0)
            throw time.Fault(
                $"has no time after {(from is null ? "the entry" : "both the entry and --from")}, "
                    + "so nobody is ever at risk."
            );

        var byReason = complete.Except(atRisk).ToLookup(row => time[row] <= from);
        if (byReason[true].Any())
            notices.Note($"{Count(byReason[true])} left out, since they end by {from} (--from).");
        if (byReason[false].Any())
        {
            notices.Warn(
                DoubtCodes.NoTimeAtRisk,
                $"{Count(byReason[false])} left out, since the entry equals the exit, which is no time at risk. "
                    + "If times were rounded, that loses early events: use finer ones."
            );
        }

        string Count(IEnumerable<int> rows)
        {
            var events = Wording.Count(rows.Count(row => outcomes.KindOf(row) > 0), "event");
            return $"{Wording.Count(rows.Count(), "row")} with {events} {(rows.Count() == 1 ? "is" : "are")}";
        }
    }

    public static void RequireTimes(Column column)
    {
        NumberColumns.RefuseDates(column, "Name the date from which time runs with --origin.");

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
        var lateRows = RowsWhere(entry, row => !time.IsMissing(row) && entry[row] > time[row]);
        if (lateRows.Length > 0)
        {
            var places = ListPlaces(entry, lateRows, row => $"{entry[row]} against {time[row]}");
            throw entry.Fault(
                $"has an entry that is after the exit in {time.QuotedName} on {places}. "
                    + "Correct or remove such rows."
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
