using System.Text;
using Hicr.Engine;
using nietras.SeparatedValues;

namespace Hicr.Files.Input.Tables;

/// <summary>The rows of a text whose separator is known. A space stands for runs of spaces.</summary>
internal sealed class DelimitedText(TextReader text, char separator)
{
    private const int MostLinesInARow = 1000;
    private readonly CellSplitter splitter = new(separator);
    private readonly Row row = new();
    private int line;

    /// <summary>The first line on which a quoted cell runs on into the next.</summary>
    public int? FirstRunOn { get; private set; }

    public IEnumerable<Row> Rows()
    {
        using var reader = Guarded(() =>
            Sep.New(separator == ' ' ? ',' : separator)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        DisableColCountCheck = true,
                        DisableQuotesParsing = true,
                    }
                )
                .From(text)
        );
        Func<bool> moveNext = reader.MoveNext;
        while (Guarded(moveNext))
        {
            Fill(reader);
            yield return row;
        }
    }

    private static InputException TooLong(int line) =>
        new($"Line {line} is longer than {Limits.LineLength:N0} characters, which is the limit.");

    // Sep gives up on a line of some millions of characters before we get to see it.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException)
        {
            throw TooLong(line + 1);
        }
    }

    private void Fill(SepReader reader)
    {
        var cells = reader.Current;
        row.Start(++line);
        if (cells.Span.Length > Limits.LineLength)
            throw TooLong(line);
        if (separator != ' ' && !cells.Span.Contains('"'))
        {
            for (var cell = 0; cell < cells.ColCount; cell++)
                row.Add(cells[cell].Span);
        }
        else if (!splitter.TrySplit(cells.Span, row))
        {
            RunOn(reader);
        }
    }

    private void RunOn(SepReader reader)
    {
        FirstRunOn ??= line;
        var joined = new StringBuilder().Append(reader.Current.Span);
        while (line - row.Line < MostLinesInARow && joined.Length <= Limits.LineLength && Guarded(reader.MoveNext))
        {
            line++;
            joined.Append('\n').Append(reader.Current.Span);
            row.Start(row.Line);
            if (reader.Current.Span.Contains('"') && splitter.TrySplit(joined.ToString(), row))
                return;
        }

        throw new InputException($"Line {row.Line} opens a quote (\") that is not closed. Remove it, or close it.");
    }
}
