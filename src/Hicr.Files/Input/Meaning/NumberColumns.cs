using System.Runtime.InteropServices;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>Checks of a column that is to be read as numbers.</summary>
internal static class NumberColumns
{
    private const int MostTextsListed = 5;

    // From three whole numbers up to this many, a covariate may be codes for categories.
    private const int MostCodes = 6;

    public static void RefuseDates(
        Column column,
        string advice = "Work out a number from them, such as years since entry."
    )
    {
        if (!Dates.AreWrittenIn(column))
            return;
        var example = column.Example(column.IsMostlyText ? Spelling.Text : Spelling.Plain);
        throw column.Fault($"holds dates or times of day, such as {example}. {advice}");
    }

    /// <summary>Refuses a column with any text, so that a stray word never turns numbers into a factor.</summary>
    public static void RequireNumbers(Column column, bool mayBeFactor = false)
    {
        RefuseDates(column);
        LabelledNumbers.Refuse(column, mayBeFactor);
        if (column.TextCells == 0)
            return;

        var firstRows = Enumerable.Range(0, column.Rows).Where(column.IsText).Take(MostTextsListed);
        var examples = string.Join(", ", firstRows.Select(row => column.Cite(column.TextIn(row), row)));
        if (column.TextCells > MostTextsListed)
            examples += " and so on";
        var problem =
            $"has text where numbers are expected, in {Wording.Count(column.TextCells, "cell")}: {examples}. "
            + $"Correct such cells, or name them as missing with --missing {Wording.Quote(column.Words[0].Text)}.";
        if (mayBeFactor)
            problem += $" If the values are categories, add --categorical {column.QuotedName}.";
        throw column.Fault(problem);
    }

    /// <summary>Warns of times that may stand for something else: for dates, or for missing values.</summary>
    public static void CheckTimes(Column column, double[] times, Notices notices)
    {
        WarnOfDates(column, notices);
        MissingCodes.Warn(column, times, notices);
        OddTimes.Warn(column, times, notices);
    }

    /// <summary>The same for a covariate, whose numbers may also stand for categories.</summary>
    public static void CheckCovariate(Column column, double[] values, Notices notices)
    {
        WarnOfDates(column, notices);
        MissingCodes.Warn(column, values, notices);

        var distinct = FirstDistinct(values);
        var areFew = distinct.Count is > 2 and <= MostCodes && values.Length > 3 * distinct.Count;
        if (areFew && distinct.TrueForAll(double.IsInteger))
        {
            notices.Note(
                $"Column {column.QuotedName} is used as a number, "
                    + $"but has only the values {string.Join(", ", distinct)}. "
                    + $"If they are codes for categories, add {new Remedy("--categorical", column.Name)}."
            );
        }
    }

    /// <summary>The different values, rising, up to one more than codes would have.</summary>
    private static List<double> FirstDistinct(ReadOnlySpan<double> values)
    {
        List<double> distinct = [];
        var bits = MemoryMarshal.Cast<double, long>(values);
        List<long> seen = [];
        while (
            distinct.Count <= MostCodes && bits.IndexOfAnyExcept(CollectionsMarshal.AsSpan(seen)) is >= 0 and var next
        )
        {
            seen.Add(bits[next]);
            distinct.Add(values[next]);
        }

        return [.. distinct.Distinct().Order()];
    }

    private static void WarnOfDates(Column column, Notices notices)
    {
        if (Dates.AreCountedBy(column))
        {
            notices.Warn(
                DoubtCodes.DatesAsNumbers,
                $"Column {column.QuotedName} is used as numbers, but its name suggests dates. "
                    + "If so, work out a duration first, or for the time name its start with --origin."
            );
        }
    }
}
