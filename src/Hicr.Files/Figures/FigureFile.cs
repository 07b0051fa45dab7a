using System.Net;
using System.Text;
using Hicr.Engine;
using Hicr.Files.Figures.Printing;
using Hicr.Files.Output;
using Hicr.Files.Report;

namespace Hicr.Files.Figures;

/// <summary>A figure as one file, with its panels in a grid above the legend. Lengths are in pixels.</summary>
internal static class FigureFile
{
    private const string Folder = "figures";
    private const int LegendIndent = 20;
    private const int LegendLineHeight = 24;
    private const int LegendSampleWidth = 36;
    private const int LegendEntryGap = 18;
    private const int MaxLegendLabelWidth = Panel.Width - LegendIndent - LegendSampleWidth - LegendEntryGap;

    public static OutputFile Render(Figure figure) =>
        new(RelativePath(figure.Name, "svg"), stream => stream.Write(Encoding.UTF8.GetBytes(Compose(figure))));

    /// <summary>The SVG file, and one for each further format that a figure can have.</summary>
    public static IEnumerable<OutputFile> Render(Figure figure, IReadOnlyList<ReportFormat> formats)
    {
        yield return Render(figure);
        if (formats.Contains(ReportFormat.Pdf))
            yield return new(RelativePath(figure.Name, "pdf"), stream => PdfFigure.Write(stream, Draw(figure)));
        if (formats.Contains(ReportFormat.Png))
            yield return new(RelativePath(figure.Name, "png"), stream => PngFigure.Write(stream, Draw(figure)));
    }

    /// <summary>The letters that a PDF or PNG of the figure shows as empty boxes.</summary>
    public static IEnumerable<Rune> UnprintableLetters(Figure figure) =>
        Draw(figure).Labels.SelectMany(label => label.Text.EnumerateRunes().Where(letter => !label.Face.Has(letter)));

    /// <summary>
    /// Deletes the figures of earlier runs, in the formats that the last run wrote. A file that hicr did not write
    /// under that very name is the user's, and stays.
    /// </summary>
    public static void RemoveOthers(string folder, IEnumerable<OutputFile> current, IEnumerable<ReportFormat> earlier)
    {
        string[] endings = [.. earlier.Except([ReportFormat.Docx]).Select(Names.Spell), "svg"];
        foreach (var path in Directory.GetFiles(Path.Combine(folder, Folder), "*.svg"))
        {
            var name = Path.GetFileNameWithoutExtension(path);
            var isOurs = File.ReadLines(path).Take(2).Contains(Signature(name));
            if (!isOurs)
                continue;
            var versions = endings.Select(ending => RelativePath(name, ending));
            foreach (var stale in versions.Except(current.Select(file => file.Name)))
                File.Delete(Path.Combine(folder, stale));
        }
    }

    private static Drawing Draw(Figure figure) => SvgReader.Read(Compose(figure));

    private static string RelativePath(string name, string ending) => $"{Folder}/{name}.{ending}";

    private static string Signature(string name) => $"<!-- hicr figure {name} -->";

    private static string Compose(Figure figure)
    {
        var body = new StringBuilder();
        var width = figure.Columns * Panel.Width;
        var panelsBottom = AppendPanels(body, figure);
        var height = AppendLegend(body, figure.Legend, panelsBottom + 4, width);

        var size = $"width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\"";
        var description = WebUtility.HtmlEncode(FigureText.Clean(figure.Caption));
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" {size} font-family=\"{FigureText.Font}\">\n"
            + $"{Signature(figure.Name)}\n"
            + $"<desc>{description}</desc>\n"
            + $"<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
            + $"{body}</svg>\n";
    }

    /// <summary>Sets the panels in rows, and returns where the last row ends.</summary>
    private static int AppendPanels(StringBuilder body, Figure figure)
    {
        var rowHeight = figure.Panels.Max(panel => panel.Height);
        foreach (var (index, svg) in figure.PanelSvgs.Index())
        {
            var (row, column) = Math.DivRem(index, figure.Columns);
            body.Append(Placed(column * Panel.Width, row * rowHeight, svg));
        }

        var rows = (figure.Panels.Count + figure.Columns - 1) / figure.Columns;
        return rows * rowHeight;
    }

    /// <summary>Sets the entries in lines that wrap at the given width, and returns where the last line ends.</summary>
    private static int AppendLegend(StringBuilder body, IReadOnlyList<Pen> legend, int top, int width)
    {
        if (legend.Count == 0)
            return top;

        var left = LegendIndent;
        foreach (var pen in legend)
        {
            var label = FigureText.Shorten(pen.Label!, MaxLegendLabelWidth / FigureText.Size);
            var entryWidth = LegendSampleWidth + (int)(FigureText.Size * FigureText.Ems(label)) + LegendEntryGap;
            if (left > LegendIndent && left + entryWidth > width)
            {
                left = LegendIndent;
                top += LegendLineHeight;
            }

            var attributes = $"x=\"{LegendSampleWidth}\" y=\"12\" font-size=\"{FigureText.Size}\"";
            body.Append(Placed(left, top, $"{pen.Sample()}<text {attributes}>{WebUtility.HtmlEncode(label)}</text>"));
            left += entryWidth;
        }

        return top + LegendLineHeight;
    }

    private static string Placed(int left, int top, string shapes) =>
        $"<g transform=\"translate({left} {top})\">{shapes}</g>\n";
}
