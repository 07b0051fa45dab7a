using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>A table in a text file. Each separator is tried on the first rows, and the one that gives the best header is kept.</summary>
internal sealed class DelimitedTable : Table
{
    private readonly TextDecoder decoder = new();
    private readonly DelimitedText text;

    public DelimitedTable(PeekedStream content, IReadOnlyList<string> wanted)
        : base(content)
    {
        var beginning = new char[4096];
        using (var reader = ReadHead(content))
            Array.Resize(ref beginning, reader.ReadBlock(beginning));
        if (
            beginning.Contains('\0')
            || beginning.Count(letter => letter is < '\t' or (> '\r' and < '\u001a')) > beginning.Length / 50
        )
        {
            throw new InputException(
                "This is a binary file, not a table that hicr can read. Save it as CSV or .xlsx: write.csv in R, export delimited in Stata, "
                    + "PROC EXPORT in SAS, Save As in SPSS."
            );
        }

        var declared = new string(beginning).Split('\r', '\n')[0].Replace("\"", "", StringComparison.Ordinal);
        var separators =
            declared.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && declared is [_, _, _, _, '\t' or (>= ' ' and <= '~'), ..]
                ? declared[4..5]
                : ",;\t| ";
        var failures = new List<InputException>();
        var (separator, header) = separators
            .Select(one =>
                (
                    Separator: one,
                    Header: HeaderSearch.Find(
                        Sample(content, one, skip: separators.Length == 1 ? 1 : 0, failures),
                        wanted
                    )
                )
            )
            .MaxBy(candidate => candidate.Header?.Score);
        if (header is not { Score.Matches: > 0 } && failures.Count == separators.Length)
            throw failures[0];
        Header = header?.Checked() ?? throw new InputException("The file is empty.");
        Separator = separator;
        text = new DelimitedText(decoder.Open(content, content.Head), separator);
    }

    public override Header Header { get; }

    public override char? Separator { get; }

    public override IEnumerable<string> Notices()
    {
        foreach (var notice in base.Notices())
            yield return notice;
        if (decoder.MetWindows1252)
            yield return "note: The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.";
        if (text.FirstRunOn is { } line)
            yield return $"note: A quoted cell that starts on line {line} runs over several lines, which count as one row. Check the number of rows.";
    }

    protected override IEnumerable<Row> AllRows() => text.Rows();

    private static StreamReader ReadHead(PeekedStream content) =>
        new TextDecoder().Open(new MemoryStream(content.Head), content.Head);

    private static List<Row> Sample(PeekedStream content, char separator, int skip, List<InputException> failures)
    {
        using var reader = ReadHead(content);
        var rows = new List<Row>();
        try
        {
            foreach (
                var row in new DelimitedText(reader, separator)
                    .Rows()
                    .Skip(skip)
                    .Where(row => !row.IsEmpty)
                    .Take(HeaderSearch.SampleRows)
            )
                rows.Add(row.Copy());
            // The head may end in mid-row.
            if (!content.IsAllInHead && rows.Count is > 1 and < HeaderSearch.SampleRows)
                rows.RemoveAt(rows.Count - 1);
        }
        catch (InputException failure)
        {
            // The separator may just be the wrong one. If it is right, the full reading meets the same fault.
            failures.Add(failure);
        }

        return rows;
    }
}
