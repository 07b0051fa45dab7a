using System.Numerics.Tensors;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Checks of a column that is to be read as numbers.</summary>
internal static class NumberColumns
{
    public static void RefuseDates(Column column)
    {
        if (Dates.Fill(column))
        {
            throw column.Fault(
                $"holds dates or times of day, such as {column.Example(column.TextCells > column.NumberCells ? Spelling.Text : Spelling.Plain)}. "
                    + "Work out a number from them, such as years since entry."
            );
        }
    }

    /// <summary>Refuses a column with any text, so that a stray word never turns numbers into a factor.</summary>
    public static void RequireNumbers(Column column, bool mayBeFactor = false)
    {
        RefuseDates(column);
        if (column.TextCells == 0)
            return;
        var strays = Enumerable
            .Range(0, column.Rows)
            .Where(column.IsText)
            .Take(5)
            .Select(row => $"{Wording.Quote(column.Words[(int)column[row]].Text)} on {column.Place(row)}");
        throw column.Fault(
            $"has text where numbers are expected, in {Wording.Count(column.TextCells, "cell")}: "
                + $"{string.Join(", ", strays)}{(column.TextCells > 5 ? " and so on" : "")}. "
                + $"Correct such cells, or name them as missing with --missing {Wording.Quote(column.Words[0].Text)}."
                + (mayBeFactor ? $" If the values are categories, add --categorical {Wording.Quote(column.Name)}." : "")
        );
    }

    /// <summary>Warns of dates stored as numbers, and of a value such as 999 that lies further from the others than they do from each other.</summary>
    public static void WarnOfCodes(Column column, double[] values, List<string> notices)
    {
        if (Dates.AreCountedBy(column))
            notices.Add(
                $"warning: Column {Wording.Quote(column.Name)} is used as numbers, but its name suggests dates. If so, work out a duration first."
            );
        foreach (var code in new[] { TensorPrimitives.Min(values), TensorPrimitives.Max(values) }.Distinct())
        {
            if (
                Math.Abs(code) is not (9 or 99 or 999 or 9999 or 99999 or 999.9 or 99.9)
                || values.Where(value => value != code).ToArray() is not { Length: > 1 } rest
            )
                continue;
            var (low, high) = (rest.Min(), rest.Max());
            if (high > low && (Math.Max(low - code, code - high) > high - low || (code < 0 && low >= 0)))
            {
                notices.Add(
                    $"warning: Column {Wording.Quote(column.Name)} has {code} in {Wording.Count(values.Length - rest.Length, "row")}, "
                        + $"and otherwise runs from {low} to {high}. "
                        + $"If that is a code for a missing value, add --missing {Wording.Quote($"{column.Name}={code}")}."
                );
            }
        }
    }
}
