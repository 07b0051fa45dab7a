using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>A sheet of an .xlsx or .xls workbook: the one named, or else the only one that has the wanted columns.</summary>
internal sealed class WorkbookTable : Table
{
    private readonly IExcelDataReader reader;
    private readonly Sheet sheet;
    private readonly bool wasChosen;
    private int hiddenRows;

    static WorkbookTable() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public WorkbookTable(Stream content, IReadOnlyList<string> wanted, TableOptions options)
        : base(content)
    {
        reader = Guarded(() => ExcelReaderFactory.CreateReader(Load(content, options.Limits.WorkbookBytes)));
        var sheets = new List<Sheet>();
        for (var more = reader.ResultsCount > 0; more; more = Guarded(reader.NextResult))
        {
            List<Row> sample =
            [
                .. SheetRows().Where(row => !row.IsEmpty).Take(HeaderSearch.SampleRows).Select(row => row.Copy()),
            ];
            sheets.Add(
                new Sheet(
                    sheets.Count,
                    reader.Name ?? "",
                    reader.VisibleState is null or "visible",
                    HeaderSearch.Find(sample, wanted)
                )
            );
        }

        sheet = options.Sheet is null ? Choose(sheets) : Named(sheets, options.Sheet);
        wasChosen = options.Sheet is null && sheets.Count(one => one.Header is not null) > 1;
        Header = sheet.Header?.Checked() ?? throw new InputException($"Sheet {Wording.Quote(sheet.Name)} is empty.");
    }

    public override Header Header { get; }

    public override IEnumerable<string> Notices()
    {
        if (wasChosen)
            yield return $"note: Sheet {Wording.Quote(sheet.Name)} was read. --sheet names another.";
        foreach (var notice in base.Notices())
            yield return notice;
        if (hiddenRows > 0)
            yield return $"warning: The sheet hides or filters out {Wording.Count(hiddenRows, "row")}. Hidden rows are read like any other.";
    }

    public override void Dispose()
    {
        reader.Dispose();
        base.Dispose();
    }

    protected override IEnumerable<Row> AllRows()
    {
        reader.Reset();
        for (var skipped = 0; skipped < sheet.Index; skipped++)
            Guarded(reader.NextResult);
        hiddenRows = 0;
        return SheetRows();
    }

    private static MemoryStream Load(Stream content, long limit)
    {
        var bytes = new MemoryStream();
        new PeekedStream(content, limit).CopyTo(bytes);
        if (bytes.GetBuffer()[0] == 'P')
        {
            using var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > limit)
                throw new InputException(
                    $"The workbook unpacks to more than {limit >> 20:N0} MB, which is the limit. Save the sheet as CSV."
                );
        }

        bytes.Position = 0;
        return bytes;
    }

    // A damaged workbook can fail anywhere inside the library, with any kind of exception.
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                error is InvalidPasswordException
                    ? "The workbook is protected by a password. Save a copy without one."
                    : "The file is a damaged workbook, or an archive of another kind (.zip, .ods, .xlsb). Save the table as .xlsx or CSV.",
                error
            );
        }
    }

    private static Sheet Choose(List<Sheet> sheets)
    {
        var best = sheets
            .Where(one => one.Header is not null)
            .GroupBy(one => (one.Header!.Score.Matches, one.IsVisible))
            .MaxBy(group => group.Key)
            ?.ToList()
            ?? throw new InputException("The workbook is empty.");
        return best is [var only]
            ? only
            : throw new InputException(
                $"The table could be on any of the sheets {Wording.Quotes(best.Select(one => one.Name))}. Name one with --sheet."
            );
    }

    private static Sheet Named(List<Sheet> sheets, string name) =>
        sheets.Find(one => one.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? sheets.Find(one => $"{one.Index + 1}" == name)
        ?? throw new InputException(
            $"There is no sheet {Wording.Quote(name)}. The sheets are {Wording.Quotes(sheets.Select(one => one.Name))}."
        );

    private IEnumerable<Row> SheetRows()
    {
        var row = new Row();
        for (var line = 1; Guarded(reader.Read); line++)
        {
            row.Start(line);
            for (var cell = 0; cell < reader.FieldCount; cell++)
            {
                var value = reader.GetValue(cell);
                var text = value is DateTime date
                    ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
                    : Convert.ToString(value, CultureInfo.InvariantCulture);
                row.Add(text, isTyped: value is double or int);
            }

            hiddenRows += reader.RowHeight == 0 && !row.IsEmpty ? 1 : 0;
            yield return row;
        }
    }

    private sealed record Sheet(int Index, string Name, bool IsVisible, Header? Header);
}
