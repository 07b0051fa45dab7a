using System.IO.Compression;
using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>A file or standard input, opened as a header and a stream of rows. Its kind is told from its content, never from its name.</summary>
internal abstract class Table(Stream content) : IDisposable
{
    private Func<double> shareRead = () => 1;
    private int? firstOverhang;

    // Without this, a .gz file that was cut short just ends early. It must be set before anything is unpacked, so our programs also set it at start.
    static Table() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public abstract Header Header { get; }

    /// <summary>What parts the cells; null in a workbook.</summary>
    public virtual char? Separator => null;

    /// <summary>What the user's editor calls a place in the table.</summary>
    public string LineWord => Separator is null ? "row" : "line";

    /// <summary>How much of the file has been read, or 1 if that is not known.</summary>
    public double ShareRead => shareRead();

    /// <summary>Opens a table. The names that are <paramref name="wanted"/> show which row is the header, and what parts the cells.</summary>
    public static Table Open(string path, IReadOnlyList<string> wanted, TableOptions options)
    {
        var file = OpenFile(path);
        try
        {
            var raw = new PeekedStream(file);
            var content = raw.Head is [0x1f, 0x8b, ..]
                ? new PeekedStream(new GZipStream(raw, CompressionMode.Decompress), options.Limits.UnpackedBytes)
                : raw;
            if (content.Head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..])
                return new WorkbookTable(content, wanted, options);
            if (options.Sheet is not null)
                throw new InputException("--sheet is for Excel workbooks, and this file is not one.");
            var length = file.CanSeek ? file.Length : 0;
            return new DelimitedTable(content, wanted)
            {
                shareRead = () => length > 0 ? (double)raw.Position / length : 1,
            };
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The rows below the header that are not empty, each with a cell for every named column.</summary>
    public IEnumerable<Row> DataRows()
    {
        var (header, empty) = (Header, 0);
        foreach (var row in AllRows())
        {
            empty = row.IsEmpty ? empty + 1 : 0;
            if (empty > Limits.EmptyRowsInARun)
                throw new InputException(
                    $"There are more than {Limits.EmptyRowsInARun:N0} empty rows in a run, which is the limit."
                );
            if (empty > 0 || row.Line <= header.Line)
                continue;
            if (!header.Fits(row))
            {
                throw new InputException(
                    $"Line {row.Line} has {Wording.Count(row.Count, "cell")}, but the header on line {header.Line} has {header.Names.Length}. "
                        + (
                            row.Count > header.Names.Length
                                ? "Put quotes around a cell that holds the separator, and name every column."
                                : "Write NA for a missing value, and remove any notes."
                        )
                );
            }

            if (!row.IsEmptyFrom(header.NamedWidth))
                firstOverhang ??= row.Line;
            yield return row;
        }
    }

    /// <summary>What was out of the ordinary, once the rows are read.</summary>
    public virtual IEnumerable<string> Notices()
    {
        if (Header.RowsAbove > 0)
            yield return $"note: The header is on {LineWord} {Header.Line}. What stands above it was skipped.";
        if (Header.HasRowNames)
            yield return "note: The header is one cell short, so the first column was taken for row names, as R writes them.";
        if (firstOverhang is { } line)
            yield return $"note: Values to the right of the last named column were skipped, first on {LineWord} {line}.";
    }

    public virtual void Dispose() => content.Dispose();

    protected abstract IEnumerable<Row> AllRows();

    private static Stream OpenFile(string path)
    {
        if (path == "-")
            return Console.OpenStandardInput();
        if (!File.Exists(path))
            throw new InputException(
                Directory.Exists(path)
                    ? $"'{path}' is a folder. Name the file with the table."
                    : $"There is no file '{path}'."
            );
        try
        {
            // The file may well be open in Excel.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be read: {error.Message}", error);
        }
    }
}
