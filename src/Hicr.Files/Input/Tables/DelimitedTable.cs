using Hicr.Engine;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Tables;

/// <summary>
/// A table in a text file. Each separator is tried on the first rows, and the one that gives the best header is kept.
/// </summary>
internal sealed class DelimitedTable : Table
{
    private const string UsualSeparators = ",;\t| ";
    private const int BeginningLength = 4096;

    // Text has hardly any control characters. With more than one in this many, the file is binary.
    private const int LettersPerControlCharacter = 50;

    private readonly TextDecoder decoder = new();
    private readonly DelimitedText text;

    public DelimitedTable(PeekedStream content, IReadOnlyList<string> wanted)
        : base(content)
    {
        var beginning = ReadBeginning(content);
        RefuseBinary(beginning);
        var (separator, header) = FindLayout(content, DeclaredSeparator(beginning), wanted);
        header.RefuseIfDoubtful();
        Header = header;
        Separator = separator;
        text = new DelimitedText(decoder.Open(content, content.Head), separator);
    }

    public override Header Header { get; }

    public override char? Separator { get; }

    public override void Tell(Notices notices, bool blanksAreCensored)
    {
        base.Tell(notices, blanksAreCensored);
        if (decoder.MetWindows1252)
        {
            notices.Note("The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.");
        }

        if (text.FirstMultilineRow is { } line)
        {
            notices.Note(
                $"A quoted cell that starts on line {line} runs over several lines, which count as one row. "
                    + "Check the number of rows."
            );
        }
    }

    protected override IEnumerable<Row> AllRows() => text.Rows();

    private static StreamReader OpenHead(PeekedStream content) =>
        new TextDecoder().Open(new MemoryStream(content.Head), content.Head);

    private static string ReadBeginning(PeekedStream content)
    {
        using var reader = OpenHead(content);
        var letters = new char[BeginningLength];
        var length = reader.ReadBlock(letters);
        return new string(letters, 0, length);
    }

    private static void RefuseBinary(string beginning)
    {
        // Tabs, line ends, the end-of-file mark of DOS (1A) and what comes after it do occur in text.
        var controlCharacters = beginning.Count(letter => letter is < '\t' or (> '\r' and < '\u001a'));
        if (beginning.Contains('\0') || controlCharacters > beginning.Length / LettersPerControlCharacter)
        {
            throw new InputException(
                "This is a binary file, not a table that hicr can read. Save it as CSV, .xlsx, .dta or Parquet."
            );
        }
    }

    /// <summary>The separator in a first line such as <c>sep=;</c>, which is Excel's way to declare one.</summary>
    private static char? DeclaredSeparator(string beginning)
    {
        const string Prefix = "sep=";
        var firstLine = beginning.Split('\r', '\n')[0].Replace("\"", "", StringComparison.Ordinal);
        if (!firstLine.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) || firstLine.Length == Prefix.Length)
            return null;
        var separator = firstLine[Prefix.Length];
        return separator == '\t' || char.IsBetween(separator, ' ', '~') ? separator : null;
    }

    private static (char Separator, Header Header) FindLayout(
        PeekedStream content,
        char? declared,
        IReadOnlyList<string> wanted
    )
    {
        var separators = declared?.ToString() ?? UsualSeparators;
        var linesToSkip = declared is null ? 0 : 1;
        var failures = new List<InputException>();
        var bestSeparator = separators[0];
        Header? bestHeader = null;
        foreach (var separator in separators)
        {
            var header = HeaderSearch.Find(Sample(content, separator, linesToSkip, failures), wanted);
            if (header is not null && (bestHeader is null || header.Score.IsBetterThan(bestHeader.Score)))
            {
                bestSeparator = separator;
                bestHeader = header;
            }
        }

        // A fault that every separator meets may be what hides the header, and then it is the better thing to report.
        var hasWantedName = bestHeader is not null && bestHeader.Score.Matches > 0;
        if (!hasWantedName && failures.Count == separators.Length)
            throw failures[0];
        if (bestHeader is null)
            throw new InputException("The file is empty.");
        return (bestSeparator, bestHeader);
    }

    /// <summary>The first rows that are not empty, up to any fault, which is added to the failures.</summary>
    private static List<Row> Sample(PeekedStream content, char separator, int skip, List<InputException> failures)
    {
        using var reader = OpenHead(content);
        var sample = new List<Row>();
        try
        {
            var rows = new DelimitedText(reader, separator).Rows().Skip(skip);
            foreach (var row in rows.Where(row => !row.IsEmpty).Take(HeaderSearch.SampleRows))
                sample.Add(row.Copy());

            var mayEndInMidRow = !content.IsAllInHead && sample.Count < HeaderSearch.SampleRows;
            if (mayEndInMidRow && sample.Count > 1)
                sample.RemoveAt(sample.Count - 1);
        }
        catch (InputException failure)
        {
            // The separator may just be the wrong one. If it is right, the full reading meets the same fault.
            failures.Add(failure);
        }

        return sample;
    }
}
