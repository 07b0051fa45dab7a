using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Where the outcome is: in one column, or in a column of yes and no for each risk.</summary>
internal sealed class OutcomeColumn(IReadOnlyList<Column> columns)
{
    /// <summary>The outcome of a row in which every risk's column says no.</summary>
    public const string NoEvent = "(none)";

    public IReadOnlyList<string> Names { get; } = [.. columns.Select(column => column.Name)];

    /// <summary>
    /// Each row's outcome, once the rows are read. Several columns give the name of the one that says yes, and nothing
    /// if one of them is missing.
    /// </summary>
    public Column Values => field ??= columns is [var only] ? only : Combine();

    /// <summary>Null if the label says neither yes nor no.</summary>
    public static bool? ReadIndicator(string label) =>
        label.ToUpperInvariant() switch
        {
            "1" or "TRUE" or "YES" or "T" or "Y" => true,
            "0" or "FALSE" or "NO" or "F" or "N" => false,
            _ => null,
        };

    private Column Combine()
    {
        var combined = columns[0].Beside(string.Join(',', Names));
        for (var row = 0; row < columns[0].Rows; row++)
            combined.Add(OutcomeIn(row), isStoredAsNumber: false);
        return combined;
    }

    private string OutcomeIn(int row)
    {
        Column? cause = null;
        var isKnown = true;
        foreach (var column in columns)
        {
            isKnown &= !column.IsMissing(row);
            if (column.IsMissing(row) || !SaysYes(column, row))
                continue;
            if (cause is not null)
            {
                throw column.Fault(
                    $"and column {cause.QuotedName} both have an event on {column.Place(row)}. "
                        + "Only the first event counts: mark that one alone, with its time."
                );
            }

            cause = column;
        }

        return isKnown ? cause?.Name ?? NoEvent : "";
    }

    private static bool SaysYes(Column column, int row)
    {
        // R numbers a factor's levels from 1, so that a code of 1 may be labelled "no".
        if (!column.IsText(row) && column.Labels?.Find(column[row]) is { } word && ReadIndicator(word) is { } says)
            return says;
        if (!column.IsText(row) && column[row] is 0 or 1)
            return column[row] == 1;
        var label = column.IsText(row) ? column.TextIn(row) : NumberText.Label(column[row]);
        return ReadIndicator(label)
            ?? throw column.Fault(
                $"has {column.Cite(label, row)}, but with several columns in --event, each holds 0 or 1."
            );
    }
}
