using Hicr.Engine;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Designs;

/// <summary>What a person's rows must be like to be their intervals.</summary>
internal static class IntervalChecks
{
    private const int MostPairsListed = 5;

    /// <summary>Refuses overlaps and events before the last row, and warns of gaps.</summary>
    /// <param name="persons">The rows.</param>
    /// <param name="start">When each begins.</param>
    /// <param name="stop">When it ends.</param>
    /// <param name="isEvent">Whether a row ends in an event.</param>
    /// <param name="notices">Gets the warning.</param>
    public static void CheckFollowUp(
        Persons persons,
        Column start,
        Column stop,
        Func<int, bool> isEvent,
        Notices notices
    )
    {
        if (Describe(persons, start, (earlier, later) => start[later] < stop[earlier]) is { } overlaps)
        {
            throw new InputException(
                $"Rows that share an --id are one person's intervals, and these overlap: {overlaps}. "
                    + "Each must start when the last has ended, or later. If the rows are different people, "
                    + "leave out --id."
            );
        }

        if (Describe(persons, start, (earlier, _) => isEvent(earlier)) is { } afterEvents)
        {
            throw new InputException(
                $"A person's follow-up ends with their first event, but goes on after one in {afterEvents}. "
                    + "Only a person's last row may have an event: count the earlier ones as censored, "
                    + "or drop the later rows."
            );
        }

        var gaps = persons
            .Successions()
            .Where(pair => start[pair.Later] > stop[pair.Earlier])
            .DistinctBy(pair => pair.Person)
            .ToList();
        if (gaps.Count > 0)
        {
            notices.Warn(
                DoubtCodes.Gaps,
                $"There are gaps between the intervals of {gaps.Count} of the {persons.RowNumbers.Length} "
                    + "people. A gap is "
                    + "time not at risk. A row that is left out for a missing value makes one too.",
                $"The first is between {start.Place(gaps[0].Earlier)} and {start.Place(gaps[0].Later)}."
            );
        }
    }

    /// <summary>A path that has only starts cannot have two rows that start together.</summary>
    public static void RequireDistinctStarts(Persons persons, Column start)
    {
        if (Describe(persons, start, (earlier, later) => start[later] == start[earlier]) is { } ties)
        {
            throw new InputException(
                $"Rows that share an identifier are one person's path, and these start at the same time: {ties}. "
                    + "Give each path an identifier of its own."
            );
        }
    }

    /// <summary>
    /// A frequency or weight multiplies a person's whole likelihood, so all their rows must agree on it.
    /// </summary>
    public static void RequireSteady(Persons persons, DesignColumns design)
    {
        foreach (var column in new[] { design.Frequency, design.Weights }.OfType<Column>())
        {
            if (Describe(persons, column, (earlier, later) => column[later] != column[earlier]) is { } changes)
            {
                throw column.Fault(
                    $"differs between the intervals of one person: {changes}. --frequency and --weights belong to a "
                        + "whole person, since their class does, and cannot change with time."
                );
            }
        }

        // Imputations hold the same people, so each row must stand for as many of them in all.
        foreach (var (row, partner) in persons.Rows.ByImputation.Skip(1).SelectMany(persons.Rows.First.Zip))
        {
            if (design.Frequency is { } frequency && frequency[row] != frequency[partner])
                throw frequency.Fault(
                    $"differs between imputations, on {frequency.Place(row)} and {frequency.Place(partner)}."
                );
        }
    }

    /// <summary>The first successions that break a rule, such as "line 3 and line 4"; null if none does.</summary>
    private static string? Describe(Persons persons, Column column, Func<int, int, bool> breaksRule)
    {
        var broken = persons.Successions().Where(pair => breaksRule(pair.Earlier, pair.Later)).ToList();
        var places = broken
            .Take(MostPairsListed)
            .Select(pair => $"{column.Place(pair.Earlier)} and {column.Place(pair.Later)}");
        var others = broken.Count > MostPairsListed ? $"; and {broken.Count - MostPairsListed} more" : "";
        return broken.Count == 0 ? null : string.Join("; ", places) + others;
    }
}
