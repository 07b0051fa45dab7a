using System.Numerics.Tensors;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Checks of a column that is to be read as numbers.</summary>
internal static class NumberColumns
{
    private const int MostTextsListed = 5;

    public static void RefuseDates(Column column)
    {
        if (!Dates.AreWrittenIn(column))
            return;
        var example = column.Example(column.IsMostlyText ? Spelling.Text : Spelling.Plain);
        throw column.Fault(
            $"holds dates or times of day, such as {example}. Work out a number from them, such as years since entry."
        );
    }

    /// <summary>Refuses a column with any text, so that a stray word never turns numbers into a factor.</summary>
    public static void RequireNumbers(Column column, bool mayBeFactor = false)
    {
        RefuseDates(column);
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

    /// <summary>Warns of numbers that may stand for something else: for dates, or for missing values.</summary>
    public static void WarnOfCodes(Column column, double[] values, List<string> notices)
    {
        if (Dates.AreCountedBy(column))
        {
            notices.Add(
                $"warning: Column {column.QuotedName} is used as numbers, but its name suggests dates. "
                    + "If so, work out a duration first."
            );
        }

        double[] extremes = [TensorPrimitives.Min(values), TensorPrimitives.Max(values)];
        foreach (var code in extremes.Distinct().Where(IsCommonCodeForMissing))
            WarnIfOutOfPlace(column, values, code, notices);
    }

    private static bool IsCommonCodeForMissing(double value) =>
        Math.Abs(value) is 9 or 99 or 999 or 9999 or 99999 or 999.9 or 99.9;

    /// <summary>
    /// Warns of a code that lies further from the other values than they do from each other, or that alone is negative.
    /// </summary>
    private static void WarnIfOutOfPlace(Column column, double[] values, double code, List<string> notices)
    {
        double[] others = [.. values.Where(value => value != code)];
        if (others.Length < 2)
            return;

        var low = others.Min();
        var high = others.Max();
        var distance = Math.Max(low - code, code - high);
        var isOutOfPlace = distance > high - low || (code < 0 && low >= 0);
        if (high > low && isOutOfPlace)
        {
            var rows = Wording.Count(values.Length - others.Length, "row");
            var marker = Wording.Quote($"{column.Name}={code}");
            notices.Add(
                $"warning: Column {column.QuotedName} has {code} in {rows}, and otherwise runs from {low} to {high}. "
                    + $"If that is a code for a missing value, add --missing {marker}."
            );
        }
    }
}
