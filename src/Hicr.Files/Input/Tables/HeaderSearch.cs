using System.Globalization;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Tables;

/// <summary>Finds the header among a table's first rows: the one that has most of the wanted names, and then the one that fits the rows below.</summary>
internal static class HeaderSearch
{
    public const int SampleRows = 150;
    private const int MostTitleRows = 100;

    /// <summary>Null if there are no rows.</summary>
    public static Header? Find(List<Row> sample, IReadOnlyList<string> wanted)
    {
        var names = wanted.Select(ColumnNames.Tidy).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var best = sample
            .Take(MostTitleRows)
            .Select((row, index) => (Index: index, Cells: Array.ConvertAll(row.Texts(), ColumnNames.Tidy)))
            .GroupBy(row => row.Cells.Where(names.Contains).Distinct(StringComparer.OrdinalIgnoreCase).Count())
            .MaxBy(group => group.Key);
        var headers = best?.Select(row => Describe(sample, row.Index, row.Cells, best.Key, names));
        // On a tie the first wins, since a later row may be data: the column smoker has the level smoker.
        return best?.Key switch
        {
            null => null,
            0 => headers!.MaxBy(header => (header.Score.FitsRows, header.Words)),
            1 => headers!.First(),
            _ => headers!.MaxBy(header => header.Score.FitsRows),
        };
    }

    private static Header Describe(List<Row> sample, int index, string[] names, int matches, HashSet<string> wanted)
    {
        var (line, below) = (sample[index].Line, sample[(index + 1)..]);
        var width =
            below.Count == 0
                ? names.Length
                : below.CountBy(row => row.Count).MaxBy(pair => (pair.Value, pair.Key == names.Length)).Key;
        List<Row> wider = width == names.Length + 1 ? below.FindAll(row => row.Count == width) : [];
        var counts =
            wider.Count >= 3
            && wider.Select(FirstNumber).SequenceEqual(Enumerable.Range(1, wider.Count).Select(number => (long)number));
        var endsEmpty = wider.TrueForAll(row => row.IsEmptyFrom(names.Length));
        var hasRowNames = !endsEmpty && StartWithRowNames(wider, names[0]);
        var header = new Header(line, hasRowNames ? ["", .. names] : names, width)
        {
            RowsAbove = index,
            HasRowNames = hasRowNames,
        };
        var fits = below.Count > 0 && 2 * below.Count(header.Fits) >= below.Count;
        return header with
        {
            // Under one name, 1,52 could be a row name and a value, or a decimal. It is a row name only if it is quoted or counts up from 1.
            Score = (
                matches,
                fits,
                names.Length > 1 || (hasRowNames && (counts || wider[0].StartsQuoted)),
                !hasRowNames
            ),
            Words = names.Count(name => name.Length > 0 && !IsNumber(name)),
            Doubt =
                counts && endsEmpty && names[0].Length > 0 && !Identifiers.MayName(names[0])
                    ? $"The rows have one cell more than the header on line {line}: either the first holds row numbers or the last is spare. "
                        + "Give that column a name."
                : matches > 0 && sample[..index].Find(row => LooksLikeData(row, names, wanted)) is { } above
                    ? $"Line {above.Line} looks like data, but the header comes later, on line {line}. Move the header to the top."
                : null,
        };
    }

    // Otherwise a header that lacks its last name would move every name to the wrong column.
    private static bool StartWithRowNames(List<Row> rows, string firstName) =>
        AllDiffer(rows, 0)
        && (
            rows.TrueForAll(row => row.StartsQuoted)
            || (
                rows.Select(FirstNumber).Prepend(-1).Zip(rows.Select(FirstNumber)).All(pair => pair.First < pair.Second)
                && (!Identifiers.MayName(firstName) || AllDiffer(rows, 1))
            )
        );

    private static bool AllDiffer(List<Row> rows, int cell) =>
        rows.DistinctBy(row => row[cell].ToString()).Count() == rows.Count;

    private static long FirstNumber(Row row) =>
        long.TryParse(row[0], NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;

    private static bool LooksLikeData(Row row, string[] names, HashSet<string> wanted) =>
        row.Count == names.Length
        && row.Texts() is var cells
        && 3 * cells.Count(cell => cell.Length > 0) > 2 * names.Length
        && cells.Where((_, cell) => wanted.Contains(names[cell])).Any(IsNumber);

    private static bool IsNumber(string text) => NumberText.Parse(text, out _) != Spelling.Text;
}
