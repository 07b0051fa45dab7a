using System.IO.Compression;
using Hicr.Engine;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Stored;

namespace Hicr.Files.Input.Tables;

/// <summary>
/// A file or standard input, opened as a header and a stream of rows. Its kind is told from its content, never from
/// its name.
/// </summary>
internal abstract class Table(Stream content) : IDisposable
{
    private const int FileBufferBytes = 1 << 16;

    private Func<double> shareRead = () => 1;
    private int? firstLineWithUnnamedValues;

    // Without this switch, a .gz file that was cut short just ends early. It must be set before anything is unpacked,
    // so hicr's own programs also set it in their runtime configuration.
    static Table() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public abstract Header Header { get; }

    /// <summary>What separates the cells; null unless the file is text.</summary>
    public virtual char? Separator => null;

    /// <summary>What the user's editor calls a place in the table.</summary>
    public string LineWord => Separator is null ? "row" : "line";

    /// <summary>How much of the file has been read, from 0 to 1. It is 1 if that is not known.</summary>
    public virtual double ShareRead => shareRead();

    private static ReadOnlySpan<byte> GzipSignature => [0x1f, 0x8b];

    /// <summary>Opens a file, or standard input if the path is a dash.</summary>
    /// <param name="path">The file.</param>
    /// <param name="wanted">Names of columns. They show which row is the header, and what separates the cells.</param>
    /// <param name="options">The sheet and the limits.</param>
    public static Table Open(string path, IReadOnlyList<string> wanted, TableOptions options)
    {
        var file = OpenFile(path);
        try
        {
            var raw = new PeekedStream(file);
            var content = UnpackIfGzip(raw, options.Limits);
            if (Workbook.HasSignature(content.Head))
                return new WorkbookTable(content, wanted, options);
            if (options.Sheet is not null)
                throw new InputException("--sheet is for Excel workbooks, and this file is not one.");

            var seekable = file.CanSeek && content == raw ? file : null;
            if (StoredTable.TryOpen(seekable, content, options.Limits) is { } stored)
                return stored;
            ForeignFormats.Refuse(content.Head, path);

            var fileLength = file.CanSeek ? file.Length : 0;
            Table table = new DelimitedTable(content, wanted);
            if (fileLength > 0)
                table.shareRead = () => (double)raw.Position / fileLength;
            return table;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The labels of a column's codes, if the file has any.</summary>
    public virtual ValueLabels? LabelsOf(int place) => null;

    /// <summary>The levels in order, if the file stores a column as a factor. Ask once the rows are read.</summary>
    public virtual IReadOnlyList<string>? LevelsOf(int place) => null;

    /// <summary>Says which columns will be looked at, and gives the cell of a row in which each will be.</summary>
    public virtual int[] Select(int[] places) => places;

    /// <summary>The rows below the header that are not empty, each with a cell for every named column.</summary>
    public virtual IEnumerable<Row> DataRows()
    {
        var header = Header;
        var emptyRowsInARun = 0;
        foreach (var row in AllRows())
        {
            emptyRowsInARun = row.IsEmpty ? emptyRowsInARun + 1 : 0;
            if (emptyRowsInARun > Limits.EmptyRowsInARun)
                throw TooManyEmptyRows();
            if (row.IsEmpty || row.Line <= header.Line)
                continue;
            if (!header.Fits(row))
                throw WrongWidth(row);
            if (!row.IsEmptyFrom(header.NamedWidth))
                firstLineWithUnnamedValues ??= row.Line;
            yield return row;
        }
    }

    /// <summary>Tells what was out of the ordinary. Call it once the rows are read.</summary>
    /// <param name="notices">Where to.</param>
    /// <param name="blanksAreCensored">
    /// Whether an empty outcome has a meaning, so that nothing must pass for one.
    /// </param>
    public virtual void Tell(Notices notices, bool blanksAreCensored)
    {
        if (Header.RowsAbove > 0)
            notices.Note($"The header is on {LineWord} {Header.Line}. What stands above it was skipped.");
        if (Header.HasRowNames)
        {
            notices.Note(
                "The header is one cell short, so the first column was taken for row names, as R writes them."
            );
        }

        if (firstLineWithUnnamedValues is { } line)
        {
            notices.Note($"Values to the right of the last named column were skipped, first on {LineWord} {line}.");
        }
    }

    public virtual void Dispose() => content.Dispose();

    /// <summary>Every row from the top, with titles, the header and empty rows.</summary>
    protected abstract IEnumerable<Row> AllRows();

    private static Stream OpenFile(string path)
    {
        if (path == "-")
            return Console.OpenStandardInput();
        if (Directory.Exists(path))
            throw new InputException($"'{path}' is a folder. Name the file with the table.");
        if (!File.Exists(path))
            throw new InputException($"There is no file '{path}'.");
        try
        {
            // Writers are allowed, since the file may well be open in Excel.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, FileBufferBytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be read: {error.Message}", error);
        }
    }

    private static PeekedStream UnpackIfGzip(PeekedStream raw, Limits limits)
    {
        if (!raw.Head.StartsWith(GzipSignature))
            return raw;
        return new PeekedStream(new GZipStream(raw, CompressionMode.Decompress), limits.UnpackedBytes);
    }

    private static InputException TooManyEmptyRows() =>
        new($"There are more than {Limits.EmptyRowsInARun:N0} empty rows in a run, which is the limit.");

    private InputException WrongWidth(Row row)
    {
        var remedy =
            row.Count > Header.Names.Length
                ? "Put quotes around a cell that holds the separator, and name every column."
                : "Write NA for a missing value, and remove any notes.";
        return new InputException(
            $"Line {row.Line} has {Wording.Count(row.Count, "cell")}, "
                + $"but the header on line {Header.Line} has {Header.Names.Length}. {remedy}"
        );
    }
}
