using System.Net;
using System.Text;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>
/// One section of the report being written. Every method takes plain text and escapes it, so a name can never become
/// markup.
/// </summary>
internal sealed class Html(string id, string title)
{
    private readonly StringBuilder body = new();
    private readonly List<Figure> figures = [];
    private readonly List<CaptionedTable> tables = [];

    /// <summary>The tables shown so far, less those that are folded away.</summary>
    public IReadOnlyList<CaptionedTable> ShownTables => tables;

    /// <summary>The figures shown so far, each of which also gets a file.</summary>
    public IReadOnlyList<Figure> Figures => figures;

    /// <summary>The comment by which a later command finds where the section starts.</summary>
    public string Opening => $"<!-- section {id} -->\n";

    public string Closing => $"<!-- end of section {id} -->\n";

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public Html Heading(string text) => AddLine(Element("h3", text));

    /// <summary>A paragraph that stands out.</summary>
    public Html Headline(string text) => AddLine(Element("p", text, "headline"));

    /// <summary>A paragraph of the sentences that are not null, or nothing if all are.</summary>
    public Html Paragraph(params IEnumerable<string?> sentences)
    {
        var text = string.Join(' ', sentences.OfType<string>());
        return text.Length == 0 ? this : AddLine(Element("p", text));
    }

    public Html Code(string text) => AddLine(Element("pre", text));

    public Html Warnings(IEnumerable<string> warnings)
    {
        var items = string.Concat(warnings.Select(warning => Element("li", warning)));
        return AddLine($"<ul class=\"warnings\">{items}</ul>");
    }

    public Html Table(CaptionedTable table)
    {
        tables.Add(table);
        AddLine(Element("p", table.Caption, "caption"));
        return AddRows(table);
    }

    /// <summary>A table that shows once its caption is clicked.</summary>
    public Html Folded(CaptionedTable table)
    {
        AddLine($"<details>{Element("summary", table.Caption)}");
        return AddRows(table).AddLine("</details>");
    }

    public Html Tables(IEnumerable<CaptionedTable> several)
    {
        foreach (var table in several)
            Table(table);
        return this;
    }

    /// <summary>The panels go in one by one, so that a narrow window can stack them.</summary>
    public Html Figure(Figure figure)
    {
        figures.Add(figure);
        var panels = string.Concat(figure.PanelSvgs);
        var legend = string.Concat(figure.Legend.Select(LegendEntry));
        var caption = Element("figcaption", $"{figure.Caption} (figures/{figure.Name}.svg)");
        AddLine($"<figure><div class=\"panels\" style=\"--columns: {figure.Columns}\">{panels}</div>");
        return AddLine($"<div class=\"legend\">{legend}</div>{caption}</figure>");
    }

    public override string ToString() =>
        $"{Opening}<section id=\"{id}\">\n{Element("h2", title)}\n{body}</section>\n{Closing}";

    private static string LegendEntry(Pen pen) =>
        $"<span><svg width=\"30\" height=\"14\" aria-hidden=\"true\">{pen.Sample()}</svg>{Escape(pen.Label!)}</span>";

    private static string Cells(string tag, IEnumerable<string> cells, int labelColumns) =>
        string.Concat(cells.Select((text, column) => Cell(tag, text, isLabel: column < labelColumns)));

    /// <summary>In a narrow column a name breaks at its underscores, and an interval stays whole.</summary>
    private static string Cell(string tag, string text, bool isLabel)
    {
        if (tag == "td" && !isLabel && text.Split(" (", 2) is [var estimate, var interval])
            return $"<td>{Escape(estimate)} <span>({Escape(interval)}</span></td>";
        return Element(tag, text, isLabel ? "label" : null).Replace("_", "_<wbr>", StringComparison.Ordinal);
    }

    private static string Element(string tag, string text, string? cssClass = null) =>
        $"<{tag}{ClassAttribute(cssClass)}>{Escape(text)}</{tag}>";

    private static string ClassAttribute(string? cssClass) => cssClass is null ? "" : $" class=\"{cssClass}\"";

    private Html AddRows(CaptionedTable table)
    {
        var header = Cells("th", table.Header, table.LabelColumns);
        AddLine($"<div class=\"table\"><table><thead><tr>{header}</tr></thead><tbody>");
        foreach (var (index, row) in table.Rows.Index())
        {
            var style = ClassAttribute(index == table.BoldRow ? "chosen" : null);
            AddLine($"<tr{style}>{Cells("td", row, table.LabelColumns)}</tr>");
        }

        return AddLine("</tbody></table></div>");
    }

    private Html AddLine(string markup)
    {
        body.Append(markup).Append('\n');
        return this;
    }
}
