using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using Xml = DocumentFormat.OpenXml.Spreadsheet;

namespace Hicr.Files.Input.Tables;

/// <summary>
/// An .xlsx file, Strict or not, through the Open XML SDK. Only one row of a sheet is held at a time.
/// </summary>
internal sealed class XlsxWorkbook : Workbook
{
    private readonly SpreadsheetDocument document;
    private readonly List<(string Name, bool IsVisible)> sheets = [];
    private readonly List<WorksheetPart> parts = [];
    private readonly XlsxCells cells;

    // The file leaves out empty cells, so a row is filled up to the widest that its sheet has shown.
    private readonly int[] widths;

    public XlsxWorkbook(MemoryStream bytes, long mostBytes)
    {
        document = XlsxPackage.Open(bytes, mostBytes);
        var workbook = document.WorkbookPart!;
        foreach (var sheet in workbook.Workbook!.Descendants<Xml.Sheet>())
        {
            // A tab may also hold just a chart.
            if (!workbook.TryGetPartById(sheet.Id?.Value ?? "", out var found) || found is not WorksheetPart part)
                continue;
            sheets.Add((sheet.Name?.Value ?? "", sheet.State?.InnerText is null or "visible"));
            parts.Add(part);
        }

        cells = new XlsxCells(workbook);
        widths = new int[parts.Count];
    }

    public override IReadOnlyList<(string Name, bool IsVisible)> Sheets => sheets;

    public override bool ShowsErrors => true;

    public override void Dispose() => document.Dispose();

    protected override IEnumerable<(Row Row, bool IsHidden)> ReadRows(int sheet)
    {
        using var reader = OpenXmlReader.Create(parts[sheet]);
        var row = new Row();
        while (reader.Read())
        {
            if (!reader.IsStartElement || reader.ElementType != typeof(Xml.Row))
                continue;
            var stored = (Xml.Row)reader.LoadCurrentElement()!;
            row.Start(checked((int?)stored.RowIndex?.Value) ?? row.Line + 1);
            foreach (var cell in stored.Elements<Xml.Cell>())
            {
                var (text, isNumber) = cells.Read(cell);
                if (text.Length == 0 && cell.CellReference is not null)
                    continue;
                FillUp(row, ColumnOf(cell));
                row.Add(text, isNumber);
            }

            widths[sheet] = Math.Max(widths[sheet], row.Count);
            FillUp(row, widths[sheet]);
            yield return (row, stored.Hidden?.Value == true || stored.Height?.Value == 0);
        }
    }

    private static void FillUp(Row row, int width)
    {
        while (row.Count < width)
            row.Add("");
    }

    /// <summary>From 0, by the letters of a reference such as AB12. A cell without one follows the last.</summary>
    private static int ColumnOf(Xml.Cell cell)
    {
        var number = 0;
        foreach (var letter in (cell.CellReference?.Value ?? "").TakeWhile(char.IsAsciiLetter))
            number = checked(26 * number + char.ToUpperInvariant(letter) - 'A' + 1);
        return number - 1;
    }
}
