using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>A workbook in Excel's old binary format, through the ExcelDataReader library.</summary>
internal sealed class XlsWorkbook : Workbook
{
    private readonly IExcelDataReader reader;
    private readonly List<(string Name, bool IsVisible)> sheets = [];

    // The library needs the old code pages.
    static XlsWorkbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public XlsWorkbook(Stream bytes)
    {
        try
        {
            reader = ExcelReaderFactory.CreateReader(bytes);
        }
        catch (InvalidPasswordException error)
        {
            // An .xlsx file with a password is wrapped in the old format, and so comes here too.
            throw new InputException("The workbook is protected by a password. Save a copy without one.", error);
        }

        for (var hasSheet = reader.ResultsCount > 0; hasSheet; hasSheet = reader.NextResult())
            sheets.Add((reader.Name ?? "", reader.VisibleState is null or "visible"));
    }

    public override IReadOnlyList<(string Name, bool IsVisible)> Sheets => sheets;

    public override bool ShowsErrors => false;

    public override void Dispose() => reader.Dispose();

    protected override IEnumerable<(Row Row, bool IsHidden)> ReadRows(int sheet)
    {
        reader.Reset();
        for (var skipped = 0; skipped < sheet; skipped++)
            reader.NextResult();

        var row = new Row();
        for (var line = 1; reader.Read(); line++)
        {
            row.Start(line);
            for (var cell = 0; cell < reader.FieldCount; cell++)
            {
                var value = reader.GetValue(cell);
                row.Add(ToText(value), isStoredAsNumber: value is double or int);
            }

            yield return (row, reader.RowHeight == 0);
        }
    }

    private static string? ToText(object? value) =>
        value is DateTime date
            ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture);
}
