using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Designs;

/// <summary>Takes apart the stacked tables that R's mice and Stata's mi write.</summary>
internal static class StackedImputations
{
    public const int Most = 200;

    private const string HowToStack =
        "Each imputation must have every person: in R use mice::complete(imp, \"long\"), "
        + "and in Stata mi convert flong.";

    // How mice and Stata number the rows of the original.
    private static readonly string[] RowIdentifiers = [".id", "_mi_id"];

    /// <summary>Whether a column is one that mice or Stata add beside the imputation's number.</summary>
    public static bool IsBookkeeping(string name) => RowIdentifiers.Contains(name) || name == "_mi_miss";

    /// <summary>The column by which they tell rows apart, or null.</summary>
    public static string? FindIdentifier(Header header) => header.Names.FirstOrDefault(RowIdentifiers.Contains);

    /// <summary>Each imputation's rows in the order of the first's, without the incomplete original.</summary>
    /// <param name="column">The imputation's number, or null for an ordinary table.</param>
    /// <param name="columns">The table.</param>
    /// <param name="followUp">
    /// The time and outcome, which show that rows are in step if there are no identifiers.
    /// </param>
    /// <param name="notices">Is told of what is skipped.</param>
    public static TableRows Split(Column? column, ColumnSet columns, Column[] followUp, Notices notices)
    {
        if (column is null)
            return TableRows.All(columns.Rows);

        DesignColumns.Require(
            column,
            number => number >= 0 && double.IsInteger(number),
            "imputations are numbered from 1, and the original is 0"
        );
        var rows = Enumerable.Range(0, column.Rows);
        if (column.MissingCells > 0)
            throw column.Fault(
                $"has no value on {column.Place(rows.First(column.IsMissing))}, so that row is in no imputation."
            );

        var byNumber = rows.GroupBy(row => column[row]).OrderBy(group => group.Key).ToList();
        RequireSameSize(column, byNumber);
        if (byNumber.RemoveAll(group => group.Key == 0) > 0)
            notices.Note($"The rows in which {column.QuotedName} is 0 are the incomplete original, and are skipped.");
        if (byNumber.Count is < 2 or > Most)
            throw column.Fault(
                $"numbers {Wording.Count(byNumber.Count, "imputation")}, and pooling takes from 2 to {Most}."
            );

        int[] first = [.. byNumber[0]];
        var others = byNumber
            .Skip(1)
            .Select(group =>
                columns.Ids is { } ids
                    ? MatchByIdentifier(column, first, [.. group], ids)
                    : RequireInStep(column, first, [.. group], followUp)
            );
        return new TableRows([first, .. others]);
    }

    /// <summary>
    /// Stata's default style repeats only the incomplete rows. Without the original, the complete ones would be lost.
    /// </summary>
    private static void RequireSameSize(Column column, List<IGrouping<double, int>> byNumber)
    {
        if (byNumber.Find(group => group.Count() != byNumber[0].Count()) is not { } other)
            return;

        throw column.Fault(
            $"is {byNumber[0].Key} in {Wording.Count(byNumber[0].Count(), "row")}, "
                + $"but {other.Key} in {other.Count()}. {HowToStack}"
        );
    }

    private static int[] MatchByIdentifier(Column column, int[] first, int[] rows, List<string> ids)
    {
        var waiting = rows.GroupBy(row => ids[row].Trim()).ToDictionary(own => own.Key, own => new Queue<int>(own));
        return Array.ConvertAll(first, Partner);

        int Partner(int row)
        {
            if (waiting.TryGetValue(ids[row].Trim(), out var own) && own.TryDequeue(out var partner))
                return partner;
            throw column.Fault(
                $"has nobody in imputation {column[rows[0]]} with the identifier on {column.Place(row)}. {HowToStack}"
            );
        }
    }

    private static int[] RequireInStep(Column column, int[] first, int[] rows, Column[] followUp)
    {
        foreach (var (row, partner) in first.Zip(rows))
        {
            if (Array.Find(followUp, other => !other.HasOneValueIn([row, partner])) is not { } differing)
                continue;

            throw differing.Fault(
                $"differs between {column.Place(row)} and {column.Place(partner)}, "
                    + "which stand for the same person in two "
                    + "imputations. Name the column that identifies people with --id."
            );
        }

        return rows;
    }
}
