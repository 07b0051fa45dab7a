using System.Text;
using Hicr.Engine;
using nietras.SeparatedValues;

namespace Hicr.Files.Input.Tables;

/// <summary>The rows of a text whose separator is known. A space as the separator stands for runs of spaces.</summary>
/// <remarks>
/// The fast Sep library finds the lines and splits the plain ones. <see cref="CellSplitter"/> splits the rest.
/// </remarks>
internal sealed class DelimitedText(TextReader text, char separator)
{
    private const int MostLinesInARow = 1000;

    private readonly CellSplitter splitter = new(separator);
    private readonly Row row = new();
    private int linesRead;

    /// <summary>The first line on which a quoted cell runs on into the next.</summary>
    public int? FirstMultilineRow { get; private set; }

    /// <summary>Every row, each in the same instance of <see cref="Row"/>.</summary>
    public IEnumerable<Row> Rows()
    {
        using var reader = OpenReader();
        while (NextLine(reader))
        {
            FillRow(reader);
            yield return row;
        }
    }

    private static InputException TooLong(int line) =>
        new($"Line {line} is longer than {Limits.LineLength:N0} characters, which is the limit.");

    // Sep knows no runs of spaces, and keeps # for comments.
    private bool CanSepSplit => separator is not (' ' or '#');

    private SepReader OpenReader()
    {
        // Where Sep only has to find the lines, any separator will do.
        var options = new SepReaderOptions(Sep.New(CanSepSplit ? separator : ','))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = true,
        };
        try
        {
            return options.From(text);
        }
        catch (NotSupportedException)
        {
            // This is how Sep gives up on a line of some millions of characters. It reads the first line at once.
            throw TooLong(1);
        }
    }

    private bool NextLine(SepReader reader)
    {
        try
        {
            if (!reader.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            throw TooLong(linesRead + 1);
        }

        linesRead++;
        return true;
    }

    private void FillRow(SepReader reader)
    {
        var line = reader.Current;
        row.Start(linesRead);
        if (line.Span.Length > Limits.LineLength)
            throw TooLong(linesRead);

        var isPlain = CanSepSplit && !line.Span.Contains('"');
        if (isPlain)
        {
            for (var cell = 0; cell < line.ColCount; cell++)
                row.Add(line[cell].Span);
        }
        else if (!splitter.TrySplit(line.Span, row))
        {
            FillMultilineRow(reader);
        }
    }

    /// <summary>Joins further lines to the current one until its open quote is closed.</summary>
    private void FillMultilineRow(SepReader reader)
    {
        var firstLine = row.Line;
        FirstMultilineRow ??= firstLine;
        var joined = new StringBuilder().Append(reader.Current.Span);
        while (linesRead - firstLine < MostLinesInARow && joined.Length <= Limits.LineLength && NextLine(reader))
        {
            var line = reader.Current.Span;
            joined.Append('\n').Append(line);
            row.Start(firstLine);
            if (line.Contains('"') && splitter.TrySplit(joined.ToString(), row))
                return;
        }

        throw new InputException($"Line {firstLine} opens a quote (\") that is not closed. Remove it, or close it.");
    }
}
