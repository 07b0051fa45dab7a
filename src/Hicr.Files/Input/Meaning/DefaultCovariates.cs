using System.Text.RegularExpressions;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Which of the other columns are covariates when the user names none.</summary>
internal static partial class DefaultCovariates
{
    private const int RowsToDoubtDistinctNumbers = 50;

    public static bool Include(Column column, List<string> notices)
    {
        var name = Wording.Quote(column.Name);
        var isDistinct = Identifiers.AreDistinctWholeNumbers(column);
        var reason =
            column.MissingCells == column.Rows ? "it has no values"
            : Identifiers.AreNamedBy(column.Name) || (isDistinct && Identifiers.MayName(column.Name))
                ? "it looks like an identifier"
            : Dates.Fill(column) || Dates.AreCountedBy(column) ? "it holds dates or times of day"
            : isDistinct && Identifiers.NumberTheRows(column) ? "it looks like row numbers or an identifier"
            : IsFreeText(column) ? "its text differs in nearly every row, like an identifier or notes"
            : null;
        if (reason is not null)
            notices.Add($"note: Column {name} is not used as a covariate: {reason}.");
        else if (isDistinct && column.NumberCells >= RowsToDoubtDistinctNumbers)
            notices.Add(
                $"warning: Column {name} is used as a covariate, but has another whole number in every row. If it is an identifier, add --id {name}."
            );
        return reason is null;
    }

    private static bool IsFreeText(Column column)
    {
        if (column.TextCells <= column.NumberCells || column.Words.Count < 0.9 * column.Words.Sum(word => word.Cells))
            return false;
        // Measurements such as 72.5 kg differ in every row too, and must not go missing from the model.
        if (2 * column.Words.Count(word => Measurement().IsMatch(word.Text)) > column.Words.Count)
            NumberColumns.RequireNumbers(column);
        return true;
    }

    [GeneratedRegex(
        @"^[<>≤≥~$€£]?=? ?-?[0-9][0-9.,]* ?(%|[$€£]|[a-zµ°][a-zA-Zµ/²]{0,7})?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Measurement();
}
