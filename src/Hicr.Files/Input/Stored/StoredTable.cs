using Hicr.Engine;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Parquet;
using Hicr.Files.Input.Stata;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Stored;

/// <summary>
/// A file that stores its columns with names and types, as Stata and Parquet do. Its cells are spelt as a CSV file of
/// the same table would have them, so that both are understood by the same rules.
/// </summary>
/// <remarks>The parsers throw <see cref="InvalidDataException"/>, with what is wrong as a clause.</remarks>
internal abstract class StoredTable(Stream file, string format, Limits limits) : Table(file)
{
    // Once this much text has come out, it shows how much the whole file would give.
    private const long LettersToExtrapolateFrom = 64 * Limits.Megabyte;

    private int rowsRead;

    public override double ShareRead => (double)rowsRead / RowCount;

    /// <summary>The number of rows that the file claims, which is within the limit.</summary>
    protected abstract int RowCount { get; }

    protected StoredCells Cells { get; } = new();

    /// <summary>Opens a file with one of the parsers, which must be able to seek in it.</summary>
    /// <param name="file">The file as it is on disk, or null if it is packed or comes through a pipe.</param>
    /// <param name="content">Its content, which is otherwise taken into memory.</param>
    /// <param name="limits">How large it may be.</param>
    /// <returns>Null if it is of neither format.</returns>
    public static Table? TryOpen(Stream? file, PeekedStream content, Limits limits)
    {
        var isStata = StataRelease.HasSignature(content.Head);
        if (!isStata && !ParquetTable.HasSignature(content.Head))
            return null;

        var format = isStata ? StataTable.Format : ParquetTable.Format;
        var seekable = file ?? TakeIntoMemory(format, content, limits);
        seekable.Position = 0;
        try
        {
            return isStata ? new StataTable(seekable, limits) : new ParquetTable(seekable, limits);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw Damaged(format, error);
        }
    }

    /// <summary>Every row counts, even one without values, so that rows are numbered as in Stata and R.</summary>
    public override IEnumerable<Row> DataRows() => AllRows();

    public override void Tell(Notices notices, bool blanksAreCensored)
    {
        foreach (var (name, content) in Header.Unreadable)
            notices.Note($"Column {Wording.Quote(name)} was skipped: it holds {content}.");
        if (Cells.MetWindows1252)
            notices.Note("Some text in the file is not UTF-8, and was read as Windows-1252.");
    }

    /// <summary>Refuses a file whose claims are past the limits, before anything is made room for.</summary>
    public static void RequireSize(double rows, long columns, Limits limits)
    {
        if (columns > Limits.StoredColumns)
            throw new InputException($"The file has more than {Limits.StoredColumns:N0} columns, which is the limit.");
        limits.RequireRoom(rows, bytesPerRow: 0);
        if (rows == 0 || columns == 0)
            throw new InputException("The file has no rows.");
    }

    protected static Header HeaderOf(IEnumerable<string> columnNames)
    {
        string[] names = [.. columnNames.Select(ColumnNames.Tidy)];
        return new Header(Line: 0, names, names.Length) { Words = names.Length };
    }

    /// <summary>Adds the next row's cells of the columns that were selected.</summary>
    protected abstract void Fill(Row row);

    protected override IEnumerable<Row> AllRows()
    {
        var row = new Row();
        var letters = 0L;
        while (rowsRead < RowCount)
        {
            rowsRead++;
            row.Start(rowsRead);
            FillOrRefuse(row);

            // A long text that is stored once can stand in every row.
            letters += row.TotalLength;
            var halfOfExpected = letters > LettersToExtrapolateFrom ? letters / ShareRead / 2 : 0;
            limits.RequireUnpackedSize(Math.Max(letters, halfOfExpected));
            yield return row;
        }
    }

    private static MemoryStream TakeIntoMemory(string format, Stream content, Limits limits)
    {
        // The buffer doubles as it grows, and the columns need room beside it.
        var mostBytes = Math.Min(limits.WorkbookBytes, limits.MemoryBytes / 4);
        var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (var count = content.Read(buffer); count > 0; count = content.Read(buffer))
        {
            if (bytes.Length + count > mostBytes)
            {
                throw new InputException(
                    $"A {format} file that is packed or comes through a pipe may have "
                        + $"{mostBytes / Limits.Megabyte:N0} MB at most. Unpack it, and name the file itself."
                );
            }

            bytes.Write(buffer, 0, count);
        }

        content.Dispose();
        return bytes;
    }

    private static InputException Damaged(string format, Exception error)
    {
        var cause = error is EndOfStreamException ? "it ends too early" : error.Message;
        return new InputException($"The {format} file is damaged or cut short: {cause}. Copy or save it again.", error);
    }

    private void FillOrRefuse(Row row)
    {
        try
        {
            Fill(row);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw Damaged(format, error);
        }
    }
}
