using System.Globalization;
using System.Xml;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using ExcelNumberFormat;
using Hicr.Files.Input.Columns;
using Xml = DocumentFormat.OpenXml.Spreadsheet;

namespace Hicr.Files.Input.Tables;

/// <summary>Spells the cells of an .xlsx file as a CSV file of the same table would.</summary>
internal sealed class XlsxCells
{
    // Excel's 1904 calendar starts so many days after its usual one, whose last day is this.
    private const double DaysUntil1904 = 1462;
    private const double LastDay = 2_958_465;

    private readonly List<string> sharedTexts = [];

    // For each cell style, whether it shows a number as a date or a time of day.
    private readonly bool[] showsDate;
    private readonly double firstDay;

    public XlsxCells(WorkbookPart workbook)
    {
        if (workbook.SharedStringTablePart is { } texts)
            ReadSharedTexts(texts);

        var styles = workbook.WorkbookStylesPart?.Stylesheet;
        var ownFormats = styles?.NumberingFormats?.Elements<Xml.NumberingFormat>() ?? [];
        var codes = ownFormats.ToLookup(format => format.NumberFormatId?.Value, format => format.FormatCode?.Value);
        var cellStyles = styles?.CellFormats?.Elements<Xml.CellFormat>() ?? [];
        var formats = cellStyles.Select(style => style.NumberFormatId?.Value ?? 0);
        showsDate = [.. formats.Select(format => IsDate(format, codes[format].FirstOrDefault()))];
        firstDay = workbook.Workbook!.WorkbookProperties?.Date1904?.Value == true ? DaysUntil1904 : 0;
    }

    /// <summary>A cell's text, and whether it is stored as a number. An error is its name, such as #REF!.</summary>
    public (string Text, bool IsNumber) Read(Xml.Cell cell)
    {
        if (cell.InlineString is { } inline)
            return (PlainText(inline), false);
        var value = cell.CellValue?.Text ?? "";
        if (value.Length == 0)
            return ("", false);
        return cell.DataType?.InnerText switch
        {
            null or "n" => ReadNumber(value, (int)(cell.StyleIndex?.Value ?? 0)),
            "s" => (sharedTexts[int.Parse(value, CultureInfo.InvariantCulture)], false),
            "b" => (value is "1" or "true" ? "TRUE" : "FALSE", false),
            _ => (value, false),
        };
    }

    /// <summary>
    /// A format without a code of its own is one of the standard's, in which these numbers are dates.
    /// </summary>
    private static bool IsDate(uint format, string? code)
    {
        if (code is null)
            return format is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58);
        var parsed = new NumberFormat(code);
        return parsed.IsDateTimeFormat || parsed.IsTimeSpanFormat;
    }

    /// <summary>
    /// The text of all runs, less any reading aids. Control characters are stored as _x000D_ and the like.
    /// </summary>
    private static string PlainText(Xml.RstType text)
    {
        var runs = text.Elements<Xml.Run>().Select(run => run.Text?.Text);
        return XmlConvert.DecodeName(text.Text?.Text + string.Concat(runs));
    }

    private (string Text, bool IsNumber) ReadNumber(string value, int style)
    {
        if (!double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return (value, false);
        if (!showsDate.ElementAtOrDefault(style) || !(number + firstDay is >= 0 and <= LastDay))
            return (NumberText.Label(number), true);
        return (DateTime.FromOADate(number + firstDay).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), false);
    }

    private void ReadSharedTexts(SharedStringTablePart part)
    {
        using var reader = OpenXmlReader.Create(part);
        while (reader.Read())
        {
            if (reader.IsStartElement && reader.ElementType == typeof(Xml.SharedStringItem))
                sharedTexts.Add(PlainText((Xml.SharedStringItem)reader.LoadCurrentElement()!));
        }
    }
}
