using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using Hicr.Files.Figures;
using Hicr.Files.Figures.Printing;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>
/// A table for Word, as journals set them: a rule above, one below, and one under the header. Its columns are measured
/// here, because Word would otherwise break a number in two.
/// </summary>
/// <remarks>Word measures lengths in twentieths of a point, and fonts in half points.</remarks>
internal sealed class WordTable
{
    public const string CellStyle = "TableText";
    public const int UsualPoints = 9;

    private const int SmallestPoints = 5;
    private const int TwipsPerPoint = 20;
    private const int CellMargin = 70;

    /// <summary>A cell's two margins, and a little for rounding.</summary>
    private const int Padding = 2 * CellMargin + 20;

    /// <summary>A word of more ems than this may be broken, and a label of more wraps.</summary>
    private const double LongestWord = 10;
    private const double LongestLabel = 26;

    /// <summary>A table of more rows may run over the end of a page.</summary>
    private const int MostRowsKeptTogether = 25;

    private readonly CaptionedTable content;
    private readonly int points;

    private WordTable(CaptionedTable content, int points)
    {
        this.content = content;
        this.points = points;
    }

    public static Table Build(CaptionedTable content, int room)
    {
        // The font is the largest at which every column has room for its longest piece.
        (double Least, double Full)[] ems = [.. content.Header.Select((_, column) => Measure(content, column))];
        var roomForText = room - Padding * ems.Length;
        var fitting = roomForText / (TwipsPerPoint * ems.Sum(column => column.Least));
        var points = (int)Math.Clamp(fitting, SmallestPoints, UsualPoints);

        // What is left is shared among the columns that would wrap.
        var spare = (double)roomForText / (TwipsPerPoint * points) - ems.Sum(column => column.Least);
        var wanted = ems.Sum(column => column.Full - column.Least);
        var share = wanted > 0 ? Math.Clamp(spare / wanted, 0, 1) : 0;
        var widths = ems.Select(column => double.Lerp(column.Least, column.Full, share));
        return new WordTable(content, points).Build([
            .. widths.Select(own => (int)(TwipsPerPoint * points * own) + Padding),
        ]);
    }

    /// <summary>The ems that a column needs if its cells wrap, and if only its header does.</summary>
    private static (double Least, double Full) Measure(CaptionedTable table, int column)
    {
        var isLabel = column < table.LabelColumns;
        var face = table.BoldRow is null ? Typeface.Regular : Typeface.Bold;
        string[] cells = [.. table.Rows.Select(row => isLabel ? row[column] : Unbroken(row[column])).Append("")];

        var widestHeading = table.Header[column].Split(' ').Max(word => Ems(word, Typeface.Bold));
        var widestPiece = cells.SelectMany(cell => cell.Split(' ')).Max(piece => Ems(piece, face));
        var least = Math.Max(
            Math.Min(widestHeading, LongestWord),
            isLabel ? Math.Min(widestPiece, LongestWord) : widestPiece
        );
        var widestCell = Math.Min(cells.Max(cell => Ems(cell, face)), LongestLabel);
        return (least, Math.Max(least, widestCell));
    }

    private static double Ems(string text, Typeface face) => face.Width(text, size: 100) / 100;

    /// <summary>An interval may go under its estimate, but only whole.</summary>
    private static string Unbroken(string cell) =>
        cell.Split(" (", 2) is [var estimate, var interval] ? $"{estimate} ({interval.Replace(' ', '\u00a0')}" : cell;

    private static T Rule<T>()
        where T : BorderType, new() => new() { Val = BorderValues.Single, Size = 6 };

    private Table Build(int[] widths)
    {
        var margins = new TableCellMarginDefault(
            new TableCellLeftMargin { Type = TableWidthValues.Dxa, Width = CellMargin },
            new TableCellRightMargin { Type = TableWidthValues.Dxa, Width = CellMargin }
        );
        var properties = new TableProperties(
            new TableWidth { Type = TableWidthUnitValues.Dxa, Width = $"{widths.Sum()}" },
            new TableBorders(Rule<TopBorder>(), Rule<BottomBorder>()),
            new TableLayout { Type = TableLayoutValues.Fixed },
            margins
        );
        var table = new Table(properties, new TableGrid(widths.Select(width => new GridColumn { Width = $"{width}" })));

        var header = Row(content.Header, widths, isBold: true, keepsWithNext: true);
        header.TableRowProperties!.Append(new TableHeader());
        foreach (var cell in header.Elements<TableCell>())
            cell.TableCellProperties!.Append(new TableCellBorders(Rule<BottomBorder>()));
        table.Append(header);

        foreach (var (index, cells) in content.Rows.Index())
        {
            var keepsWithNext = content.Rows.Count <= MostRowsKeptTogether && index < content.Rows.Count - 1;
            var texts = cells.Select((text, column) => column < content.LabelColumns ? text : Unbroken(text));
            table.Append(Row([.. texts], widths, isBold: index == content.BoldRow, keepsWithNext));
        }

        return table;
    }

    private TableRow Row(string[] cells, int[] widths, bool isBold, bool keepsWithNext)
    {
        var row = new TableRow(new TableRowProperties(new CantSplit()));
        foreach (var (column, text) in cells.Index())
        {
            var side = column < content.LabelColumns ? JustificationValues.Left : JustificationValues.Right;
            var layout = new ParagraphProperties(
                new ParagraphStyleId { Val = CellStyle },
                new KeepNext { Val = keepsWithNext },
                new Justification { Val = side }
            );
            var run = new Run(
                new RunProperties(new Bold { Val = isBold }, new FontSize { Val = $"{2 * points}" }),
                new Text(FigureText.Clean(text)) { Space = SpaceProcessingModeValues.Preserve }
            );
            var width = new TableCellWidth { Type = TableWidthUnitValues.Dxa, Width = $"{widths[column]}" };
            row.Append(new TableCell(new TableCellProperties(width), new Paragraph(layout, run)));
        }

        return row;
    }
}
