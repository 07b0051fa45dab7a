using System.Globalization;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Tables;

/// <summary>
/// Recognises the row names that R writes first in each row, with no cell for them in the header. The signs must be
/// strong: if the header lacked its last name instead, every name would be moved to the wrong column.
/// </summary>
internal static class RowNames
{
    private const int RowsToTrustCounting = 3;
    private const long NotANumber = -1;

    /// <summary>Whether the first cells of rows that are one cell wider than their header are row names.</summary>
    public static bool AreLikely(List<Row> rows, string firstName)
    {
        if (!AllDiffer(rows, cell: 0))
            return false;
        if (rows.TrueForAll(row => row.StartsQuoted))
            return true;

        // If the header starts with "id", rising numbers may be that column, unless the next cells could be it.
        return FirstCellsRise(rows) && (!Identifiers.MayName(firstName) || AllDiffer(rows, cell: 1));
    }

    /// <summary>Whether the first cells read 1, 2, 3 and so on.</summary>
    public static bool CountFromOne(List<Row> rows)
    {
        for (var i = 0; i < rows.Count; i++)
        {
            if (FirstNumber(rows[i]) != i + 1)
                return false;
        }

        return rows.Count >= RowsToTrustCounting;
    }

    private static bool FirstCellsRise(List<Row> rows)
    {
        var previous = NotANumber;
        foreach (var row in rows)
        {
            var number = FirstNumber(row);
            if (number <= previous)
                return false;
            previous = number;
        }

        return true;
    }

    private static bool AllDiffer(List<Row> rows, int cell) =>
        rows.DistinctBy(row => row[cell].ToString()).Count() == rows.Count;

    private static long FirstNumber(Row row) =>
        long.TryParse(row[0], NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : NotANumber;
}
