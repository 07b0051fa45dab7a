using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>
/// An .xlsx or .xls file, read a sheet at a time through the ExcelDataReader library. Whatever goes wrong in there
/// becomes an <see cref="InputException"/>.
/// </summary>
internal sealed class Workbook : IDisposable
{
    private readonly IExcelDataReader reader;

    // The library needs the old code pages for .xls files.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Opens the workbook at its first sheet.</summary>
    public Workbook(Stream content, long mostBytes)
    {
        reader = Guarded(() => ExcelReaderFactory.CreateReader(Load(content, mostBytes)));
    }

    public bool HasSheets => reader.ResultsCount > 0;

    public string SheetName => reader.Name ?? "";

    public bool IsSheetVisible => reader.VisibleState is null or "visible";

    /// <summary>How many hidden rows with values the last call of <see cref="SheetRows"/> has given.</summary>
    public int HiddenRows { get; private set; }

    private static ReadOnlySpan<byte> XlsxSignature => "PK\u0003\u0004"u8;

    private static ReadOnlySpan<byte> XlsSignature => [0xd0, 0xcf, 0x11, 0xe0];

    /// <summary>Whether a file begins like a workbook. Any ZIP archive does, since an .xlsx file is one.</summary>
    public static bool HasSignature(ReadOnlySpan<byte> head) =>
        head.StartsWith(XlsxSignature) || head.StartsWith(XlsSignature);

    /// <summary>Moves to the next sheet. False if there is none.</summary>
    public bool NextSheet() => Guarded(reader.NextResult);

    /// <summary>Moves to the top of a sheet, counted from 0.</summary>
    public void GoToSheet(int index)
    {
        reader.Reset();
        for (var skipped = 0; skipped < index; skipped++)
            NextSheet();
    }

    /// <summary>The rows of the current sheet, each in the same instance of <see cref="Row"/>.</summary>
    public IEnumerable<Row> SheetRows()
    {
        HiddenRows = 0;
        var row = new Row();
        Func<bool> nextRow = reader.Read;
        for (var line = 1; Guarded(nextRow); line++)
        {
            row.Start(line);
            for (var cell = 0; cell < reader.FieldCount; cell++)
            {
                var value = reader.GetValue(cell);
                row.Add(ToText(value), isStoredAsNumber: value is double or int);
            }

            if (reader.RowHeight == 0 && !row.IsEmpty)
                HiddenRows++;
            yield return row;
        }
    }

    public void Dispose() => reader.Dispose();

    private static string? ToText(object? value) =>
        value is DateTime date
            ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture);

    /// <summary>Copies the file into memory, since the library must seek in it, which a pipe does not allow.</summary>
    private static MemoryStream Load(Stream content, long mostBytes)
    {
        var bytes = new MemoryStream();
        new PeekedStream(content, mostBytes).CopyTo(bytes);
        if (bytes.GetBuffer().StartsWith(XlsxSignature) && UnpackedSize(bytes) > mostBytes)
        {
            throw new InputException(
                $"The workbook unpacks to more than {mostBytes / Limits.Megabyte:N0} MB, which is the limit. "
                    + "Save the sheet as CSV."
            );
        }

        bytes.Position = 0;
        return bytes;
    }

    private static double UnpackedSize(Stream zip)
    {
        using var archive = new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true);
        return archive.Entries.Sum(entry => (double)entry.Length);
    }

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException error)
        {
            throw new InputException("The workbook is protected by a password. Save a copy without one.", error);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook can fail anywhere inside the library, with any kind of exception.
            throw new InputException(
                "The file is a damaged workbook, or an archive of another kind (.zip, .ods, .xlsb). "
                    + "Save the table as .xlsx or CSV.",
                error
            );
        }
    }
}
