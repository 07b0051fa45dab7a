using System.Text.RegularExpressions;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Meaning;

/// <summary>Chooses the covariates when the user names none, and says why any other column is left out.</summary>
internal static partial class DefaultCovariates
{
    // With fewer rows, the whole numbers of a real covariate may all differ by chance.
    private const int RowsToDoubtDistinctNumbers = 50;

    // A column with at least this many different texts for each cell is no factor.
    private const double DistinctShareOfFreeText = 0.9;

    // The parts of a measurement such as "<0.5", "$12" or "72.5 kg".
    private const string BoundOrCurrency = "[<>≤≥~$€£]?=?";
    private const string Amount = "-?[0-9][0-9.,]*";
    private const string Unit = "(%|[$€£]|[a-zµ°][a-zA-Zµ/²]{0,7})";

    public static List<Column> Choose(Header header, Roles roles, List<string> notices)
    {
        NoteNamelessColumns(header, notices);
        var chosen = new List<Column>();
        foreach (var column in roles.Candidates)
        {
            var isNamedByAnOption = roles.IsCategorical(column) || roles.References.ContainsKey(column);
            if (isNamedByAnOption || IsSuitable(column, notices))
                chosen.Add(column);
        }

        return chosen;
    }

    private static void NoteNamelessColumns(Header header, List<string> notices)
    {
        // Row names have a note of their own, and empty columns after the last name are not worth one.
        var first = header.HasRowNames ? 1 : 0;
        for (var place = first; place < header.NamedWidth; place++)
        {
            if (header.Names[place].Length > 0)
                continue;
            var hint = place == 0 ? ", like R's row numbers" : "";
            notices.Add($"note: Column {place + 1} is not used as a covariate: it has no name{hint}.");
        }
    }

    private static bool IsSuitable(Column column, List<string> notices)
    {
        var name = column.QuotedName;
        var hasDistinctNumbers = Identifiers.AreDistinctWholeNumbers(column);
        if (ReasonToLeaveOut(column, hasDistinctNumbers) is { } reason)
        {
            notices.Add($"note: Column {name} is not used as a covariate: {reason}.");
            return false;
        }

        if (hasDistinctNumbers && column.NumberCells >= RowsToDoubtDistinctNumbers)
        {
            notices.Add(
                $"warning: Column {name} is used as a covariate, but has another whole number in every row. "
                    + $"If it is an identifier, add --id {name}."
            );
        }

        return true;
    }

    private static string? ReasonToLeaveOut(Column column, bool hasDistinctNumbers)
    {
        if (column.MissingCells == column.Rows)
            return "it has no values";
        if (Identifiers.AreNamedBy(column.Name) || (hasDistinctNumbers && Identifiers.MayName(column.Name)))
            return "it looks like an identifier";
        if (Dates.AreWrittenIn(column) || Dates.AreCountedBy(column))
            return "it holds dates or times of day";
        if (hasDistinctNumbers && Identifiers.NumberTheRows(column))
            return "it looks like row numbers or an identifier";
        if (!IsFreeText(column))
            return null;

        // Measurements such as 72.5 kg differ in every row too. They are refused, so as not to go missing unnoticed.
        if (IsMostlyMeasurements(column))
            NumberColumns.RequireNumbers(column);
        return "its text differs in nearly every row, like an identifier or notes";
    }

    private static bool IsFreeText(Column column)
    {
        var cells = column.Words.Sum(word => word.Cells);
        return column.IsMostlyText && column.Words.Count >= DistinctShareOfFreeText * cells;
    }

    private static bool IsMostlyMeasurements(Column column)
    {
        var measurements = column.Words.Count(word => Measurement().IsMatch(word.Text));
        return 2 * measurements > column.Words.Count;
    }

    [GeneratedRegex($"^{BoundOrCurrency} ?{Amount} ?{Unit}?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Measurement();
}
