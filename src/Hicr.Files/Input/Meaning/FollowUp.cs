using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Checks the times of exit and entry, row by row.</summary>
internal static class FollowUp
{
    public static void Check(Column time, Column? entry)
    {
        RequireTimes(time);
        RefuseTotal(time);
        if (entry is null)
            return;
        RequireTimes(entry);
        Refuse(
            entry,
            row => !time.IsMissing(row) && entry[row] >= time[row],
            row => $"{entry[row]} against {time[row]}",
            $"has an entry that is not before the exit in {Wording.Quote(time.Name)}",
            "Correct or remove such rows: they spend no time at risk."
        );
    }

    private static void RequireTimes(Column column)
    {
        NumberColumns.RequireNumbers(column);
        Refuse(
            column,
            row => column[row] < 0,
            row => $"{column[row]}",
            "has a negative time",
            "Correct it, or name it with --missing if it is a code."
        );
    }

    // A spreadsheet's row of totals would pass for a person with a very long follow-up.
    private static void RefuseTotal(Column time)
    {
        var last = time.Rows - 1;
        if (
            time.NumberCells > 10
            && !time.IsMissing(last)
            && time[last] > 0
            && Math.Abs(time.Numbers().Sum() - 2 * time[last]) < 1e-6 * time[last]
            && time.Numbers().Count(value => value > 0) > 10
        )
        {
            throw time.Fault($"ends on {time.Place(last)} with the sum of the rows above. Remove the row of totals.");
        }
    }

    private static void Refuse(
        Column column,
        Func<int, bool> isWrong,
        Func<int, string> describe,
        string problem,
        string remedy
    )
    {
        int[] wrong = [.. Enumerable.Range(0, column.Rows).Where(row => !column.IsMissing(row) && isWrong(row))];
        if (wrong.Length > 0)
        {
            var places = string.Join(", ", wrong.Take(5).Select(row => $"{column.Place(row)} ({describe(row)})"));
            throw column.Fault(
                $"{problem} on {places}{(wrong.Length > 5 ? $" and {wrong.Length - 5} more" : "")}. {remedy}"
            );
        }
    }
}
