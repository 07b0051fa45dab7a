using System.Text.RegularExpressions;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Numerics.Ordering;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Doubts;

/// <summary>Doubts about when people came under observation.</summary>
internal static partial class DelayedEntry
{
    // Rows are intervals if this share of them starts where another ends.
    private const double LeastShareChained = 0.1;
    private const int FewestRows = 5;

    // Curves start thinly if no more than a handful are at risk for this share of their span, or at an event.
    private const int Handful = 5;
    private const double LongestThinShare = 0.15;

    // The later start that is advised has so many at risk, or half of the most that there ever are.
    private const int EnoughAtRisk = 25;

    /// <summary>Whether a column's name is one for the start of an interval, or for delayed entry.</summary>
    public static bool MayName(string name) => NameOfStart().IsMatch(name);

    /// <summary>The column that seems to hold each row's start on the scale of the time, or null.</summary>
    public static Column? FindStart(IEnumerable<Column> candidates, Column time) =>
        candidates.FirstOrDefault(column => column.TextCells == 0 && IsStart(column, time));

    public static void WarnOfUnusedStart(Column start, Column time, Notices notices)
    {
        var remedy = new Remedy("--entry", start.Name);
        notices.Warn(
            DoubtCodes.EntryNotUsed,
            $"Column {start.QuotedName} looks like the start of each row's follow-up, which ends at {time.QuotedName}. "
                + $"Yet everybody counts as at risk from 0, so risks come out too low. If it is, add {remedy}.",
            remedies: remedy
        );
    }

    /// <summary>All later survival is conditional on the first stretch, however few were there to show it.</summary>
    public static void WarnOfThinStart(Cohort cohort, Notices notices)
    {
        // A row that stands for more than enough people need not be repeated any more often.
        var frequencies = cohort.Frequencies?.Select(count => Math.Min(count, 2 * EnoughAtRisk)).ToArray();
        cohort = (cohort.Imputations[0] with { Frequencies = frequencies }).Repeated();
        double[] entries = [.. cohort.Entry!];
        double[] exits = [.. cohort.Time];
        Array.Sort(entries);
        Array.Sort(exits);
        int[] atRisk = [.. entries.Select((entry, i) => i + 1 - Sorted.CountUpTo(exits, entry))];
        var enough = Math.Min(EnoughAtRisk, atRisk.Max() / 2);
        if (enough <= Handful)
            return;

        // The first stretch ends when there are more than a handful for good, on the way to enough.
        var firstWithEnough = Array.FindIndex(atRisk, people => people >= enough);
        var thinUntil = entries[Array.FindLastIndex(atRisk, firstWithEnough, people => people <= Handful) + 1];
        var events = cohort.RowsWhere(row => cohort.Outcome[row] > 0 && cohort.Time[row] <= thinUntil).Length;
        if (events == 0 && thinUntil - entries[0] <= LongestThinShare * (exits[^1] - entries[0]))
            return;

        var step = TimeGrid.RoundStep((exits[^1] - entries[0]) / 100);
        var remedy = new Remedy("--from", $"{Math.Ceiling(entries[firstWithEnough] / step) * step:G12}");
        notices.Warn(
            DoubtCodes.ThinStart,
            $"The curves start at {entries[0]}, the earliest entry, but until {thinUntil} at most {Handful} "
                + $"people are at risk, with {Wording.Count(events, "event")}. Every later value rests on them. "
                + $"To start later, add {remedy}.",
            remedies: remedy
        );
    }

    private static bool IsStart(Column column, Column time)
    {
        List<double> later = [];
        for (var row = 0; row < column.Rows; row++)
        {
            if (column.IsMissing(row) || time.IsMissing(row))
                continue;
            if (column[row] < 0 || column[row] > time[row])
                return false;

            // Another outcome's time often equals this one, which a start hardly does.
            if (column[row] > 0 && column[row] < time[row])
                later.Add(column[row]);
        }

        if (later.Count < FewestRows)
            return false;
        if (MayName(column.Name))
            return true;

        // An interval that starts late mostly follows another, and each end can be followed only once.
        var ends = time.Numbers().CountBy(end => end).ToDictionary();
        var chained = later
            .CountBy(start => start)
            .Sum(starts => Math.Min(starts.Value, ends.GetValueOrDefault(starts.Key)));
        return chained >= LeastShareChained * column.Rows
            && 4 * chained >= 3 * column.Numbers().Count(start => start > 0)
            && later.Distinct().Count() >= FewestRows;
    }

    [GeneratedRegex(
        @"^((t|time|age|day|days|month|year|fu)[._ ]?)?((at[._ ]?)?(entry|enter|start|begin)|in|from)"
            + "([._ ]?(t|time|age|day|days))?$"
            + "|^_?(t|time)[._ ]?0$|^(t|time)1$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfStart();
}
