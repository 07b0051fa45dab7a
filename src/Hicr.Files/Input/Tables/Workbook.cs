using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>An .xlsx or .xls file, read a sheet at a time and a row at a time.</summary>
internal abstract class Workbook : IDisposable
{
    /// <summary>The sheets that hold cells, in the order of their tabs.</summary>
    public abstract IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    /// <summary>Whether a cell with an error such as #REF! can be told from an empty one.</summary>
    public abstract bool ShowsErrors { get; }

    /// <summary>How many hidden rows with values the last call of <see cref="SheetRows"/> has given.</summary>
    public int HiddenRows { get; private set; }

    private static ReadOnlySpan<byte> XlsxSignature => "PK\u0003\u0004"u8;

    private static ReadOnlySpan<byte> XlsSignature => [0xd0, 0xcf, 0x11, 0xe0];

    /// <summary>Whether a file begins like a workbook. Any ZIP archive does, since an .xlsx file is one.</summary>
    public static bool HasSignature(ReadOnlySpan<byte> head) =>
        head.StartsWith(XlsxSignature) || head.StartsWith(XlsSignature);

    public static Workbook Open(Stream content, long mostBytes)
    {
        // Both libraries must seek in the file, which a pipe does not allow.
        var bytes = new MemoryStream();
        new PeekedStream(content, mostBytes).CopyTo(bytes);
        bytes.Position = 0;
        var isXlsx = bytes.GetBuffer().StartsWith(XlsxSignature);
        return Guarded<Workbook>(() => isXlsx ? new XlsxWorkbook(bytes, mostBytes) : new XlsWorkbook(bytes));
    }

    /// <summary>The rows of a sheet, counted from 0, each in the same instance of <see cref="Row"/>.</summary>
    public IEnumerable<Row> SheetRows(int sheet)
    {
        HiddenRows = 0;
        using var rows = ReadRows(sheet).GetEnumerator();
        Func<bool> nextRow = rows.MoveNext;
        while (Guarded(nextRow))
        {
            var (row, isHidden) = rows.Current;
            if (isHidden && !row.IsEmpty)
                HiddenRows++;
            yield return row;
        }
    }

    public abstract void Dispose();

    /// <summary>Every row has as many cells as the widest so far, or more.</summary>
    protected abstract IEnumerable<(Row Row, bool IsHidden)> ReadRows(int sheet);

    /// <summary>Whatever goes wrong inside a library becomes an <see cref="InputException"/>.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                "The file is a damaged workbook, or an archive of another kind (.zip, .ods, .xlsb). "
                    + "Save the table as .xlsx or CSV.",
                error
            );
        }
    }
}
