using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Tables;

/// <summary>
/// Finds the header among a table's first rows, since titles may stand above it. It is the row that has most of the
/// wanted names, and among several such the one that fits the rows below.
/// </summary>
internal sealed class HeaderSearch
{
    /// <summary>How many rows a sample should have.</summary>
    public const int SampleRows = 150;

    private const int MostTitleRows = 100;

    private readonly List<Row> sample;
    private readonly HashSet<string> wanted;

    private HeaderSearch(List<Row> sample, IReadOnlyList<string> wanted)
    {
        this.sample = sample;
        this.wanted = wanted.Select(ColumnNames.Tidy).ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The best header in a sample of rows that are not empty; null if there are no rows.</summary>
    public static Header? Find(List<Row> sample, IReadOnlyList<string> wanted) =>
        sample.Count == 0 ? null : new HeaderSearch(sample, wanted).FindBest();

    private static bool IsNumber(string text) => NumberText.Parse(text, out _) != Spelling.Text;

    /// <summary>The commonest number of cells in a row. On a tie, the header's own number wins.</summary>
    private static int UsualWidth(List<Row> rows, int headerWidth)
    {
        if (rows.Count == 0)
            return headerWidth;
        var rowsByWidth = rows.CountBy(row => row.Count);
        return rowsByWidth.MaxBy(pair => (Rows: pair.Value, IsHeaderWidth: pair.Key == headerWidth)).Key;
    }

    private Header? FindBest()
    {
        Candidate[] candidates = [.. sample.Take(MostTitleRows).Select(ToCandidate)];
        var mostMatches = candidates.Max(candidate => candidate.Matches);
        var headers = candidates.Where(candidate => candidate.Matches == mostMatches).Select(Describe);
        return mostMatches switch
        {
            // The table will be refused, but the message should list the likeliest names.
            0 => headers.MaxBy(header => (header.Score.FitsRows, header.Words)),
            // A later row with one match may be data: the column "smoker" has the level "smoker".
            1 => headers.First(),
            _ => headers.MaxBy(header => header.Score.FitsRows),
        };
    }

    private Candidate ToCandidate(Row row, int index)
    {
        var names = Array.ConvertAll(row.Texts(), ColumnNames.Tidy);
        var matches = names.Where(wanted.Contains).Distinct(StringComparer.OrdinalIgnoreCase).Count();
        return new Candidate(index, row.Line, names, matches);
    }

    private Header Describe(Candidate candidate)
    {
        var names = candidate.Names;
        var below = sample[(candidate.Index + 1)..];
        var width = UsualWidth(below, names.Length);

        // Where the rows have one cell more than the header, either the first is a row name or the last is spare.
        List<Row> widerRows = width == names.Length + 1 ? below.FindAll(row => row.Count == width) : [];
        var lastIsEmpty = widerRows.TrueForAll(row => row.IsEmptyFrom(names.Length));
        var firstCountsUp = RowNames.CountFromOne(widerRows);
        var hasRowNames = !lastIsEmpty && RowNames.AreLikely(widerRows, names[0]);
        var couldBeEither = firstCountsUp && lastIsEmpty && names[0].Length > 0 && !Identifiers.MayName(names[0]);

        // Under a single name, 1,52 could be a row name and a value, or one number with a decimal comma.
        var rowNamesAreSure = hasRowNames && (firstCountsUp || widerRows[0].StartsQuoted);
        var splits = names.Length > 1 || rowNamesAreSure;

        var header = new Header(candidate.Line, hasRowNames ? ["", .. names] : names, width);
        var fitsRows = below.Count > 0 && 2 * below.Count(header.Fits) >= below.Count;
        return header with
        {
            RowsAbove = candidate.Index,
            HasRowNames = hasRowNames,
            Score = new HeaderScore(candidate.Matches, fitsRows, splits, NamesAll: !hasRowNames),
            Words = names.Count(name => name.Length > 0 && !IsNumber(name)),
            Doubt = couldBeEither ? DoubtAboutExtraCell(candidate) : DoubtAboutDataAbove(candidate),
        };
    }

    private static string DoubtAboutExtraCell(Candidate header) =>
        $"The rows have one cell more than the header on line {header.Line}: "
        + "either the first holds row numbers or the last is spare. Give that column a name.";

    private string? DoubtAboutDataAbove(Candidate header)
    {
        // Data are told by the wanted columns, so without any there is nothing to look for.
        if (header.Matches == 0)
            return null;

        var dataRow = sample[..header.Index].Find(row => LooksLikeData(row, header.Names));
        if (dataRow is null)
            return null;
        return $"Line {dataRow.Line} looks like data, but the header comes later, on line {header.Line}. "
            + "Move the header to the top.";
    }

    /// <summary>
    /// Whether a row is as wide as the header, is over two thirds full, and has a number in a wanted column.
    /// </summary>
    private bool LooksLikeData(Row row, string[] names)
    {
        // Many programs write comments, or further rows of the header, after a #.
        if (row.Count != names.Length || row[0].StartsWith('#'))
            return false;
        var cells = row.Texts();
        var filledCells = cells.Count(cell => cell.Length > 0);
        var wantedCells = cells.Where((_, place) => wanted.Contains(names[place]));
        return 3 * filledCells > 2 * cells.Length && wantedCells.Any(IsNumber);
    }

    /// <summary>A row that may be the header, its place in the sample, and how many wanted names it has.</summary>
    private sealed record Candidate(int Index, int Line, string[] Names, int Matches);
}
