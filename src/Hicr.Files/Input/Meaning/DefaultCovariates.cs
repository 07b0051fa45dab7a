using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Meaning;

/// <summary>Says why a column that the user did not name is no covariate.</summary>
internal static class DefaultCovariates
{
    // With fewer rows, the whole numbers of a real covariate may all differ by chance.
    private const int RowsToDoubtDistinctNumbers = 50;

    // A column with at least this many different texts for each cell is no factor.
    private const double DistinctShareOfFreeText = 0.9;

    public static void NoteNamelessColumns(Header header, Notices notices)
    {
        // Row names have a note of their own, and empty columns after the last name are not worth one.
        var first = header.HasRowNames ? 1 : 0;
        for (var place = first; place < header.NamedWidth; place++)
        {
            if (header.Names[place].Length > 0)
                continue;
            var hint = place == 0 ? ", like R's row numbers" : "";
            notices.Note($"Column {place + 1} is not used as a covariate: it has no name{hint}.");
        }
    }

    /// <summary>Null if there is no reason.</summary>
    public static string? ReasonToLeaveOut(Column column, Notices notices)
    {
        var hasDistinctNumbers = Identifiers.AreDistinctWholeNumbers(column);
        var reason = ReasonToLeaveOut(column, hasDistinctNumbers);
        var hasEnoughRows = column.NumberCells >= RowsToDoubtDistinctNumbers;
        if (reason is null && hasDistinctNumbers && hasEnoughRows && Identifiers.SeemAssigned(column))
        {
            notices.Warn(
                DoubtCodes.Identifier,
                $"Column {column.QuotedName} is used as a covariate, but has another whole number in every row. "
                    + $"If it is an identifier, add --id {column.QuotedName}."
            );
        }

        return reason;
    }

    private static string? ReasonToLeaveOut(Column column, bool hasDistinctNumbers)
    {
        if (column.MissingCells == column.Rows)
            return "it has no values";
        if (column.HasOneValueIn(Enumerable.Range(0, column.Rows)))
            return column.MissingCells == 0
                ? "it has the same value in every row"
                : "it has one value, and is otherwise missing";
        if (
            Identifiers.AreNamedBy(column.Name)
            || (hasDistinctNumbers && Identifiers.MayName(column.Name))
            || NamesPeopleWhoRepeat(column)
        )
            return "it looks like an identifier";
        if (Dates.AreWrittenIn(column) || Dates.AreCountedBy(column))
            return "it holds dates or times of day";
        if (hasDistinctNumbers && Identifiers.NumberTheRows(column))
            return "it looks like row numbers or an identifier";
        if (!IsFreeText(column))
            return null;

        // Measurements such as 72.5 kg differ in every row too. They are refused, so as not to go missing unnoticed.
        Measurements.Refuse(column);
        return "its text differs in nearly every row, like an identifier or notes";
    }

    private static bool NamesPeopleWhoRepeat(Column column) =>
        Identifiers.MayNamePeople(column.Name)
        && column.Numbers().Where(double.IsInteger).Distinct().Skip(RowsToDoubtDistinctNumbers).Any();

    private static bool IsFreeText(Column column)
    {
        var cells = column.Words.Sum(word => word.Cells);
        return column.IsMostlyText && column.Words.Count >= DistinctShareOfFreeText * cells;
    }
}
