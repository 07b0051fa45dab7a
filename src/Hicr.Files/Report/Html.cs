using System.Net;
using System.Text;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>One section of the report being written. Every method takes plain text and escapes it, so a name can never become markup.</summary>
internal sealed class Html(string id, string title)
{
    private readonly StringBuilder body = new();
    private readonly List<Figure> figures = [];

    public IReadOnlyList<Figure> Figures => figures;

    public string Opening => $"<!-- section {id} -->\n";

    public string Closing => $"<!-- end of section {id} -->\n";

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public Html Heading(string text) => Add(Element("h3", text));

    /// <summary>A paragraph of the sentences that are not null, or nothing if all are.</summary>
    public Html Paragraph(params IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } text ? Add(Element("p", text)) : this;

    public Html Code(string text) => Add(Element("pre", text));

    public Html Warnings(IEnumerable<string> warnings) =>
        Add($"<ul class=\"warnings\">{string.Concat(warnings.Select(one => Element("li", one)))}</ul>");

    /// <summary>A table whose first <paramref name="labels"/> columns are set left. The row at <paramref name="chosen"/> is set in bold.</summary>
    public Html Table(
        string caption,
        IEnumerable<string> header,
        IEnumerable<IEnumerable<string>> rows,
        int labels = 1,
        int chosen = -1
    )
    {
        Add(Element("p", caption, "caption"));
        Add($"<div class=\"table\"><table><thead><tr>{Cells("th", header)}</tr></thead><tbody>");
        foreach (var (index, row) in rows.Index())
            Add($"<tr{(index == chosen ? " class=\"chosen\"" : "")}>{Cells("td", row)}</tr>");
        return Add("</tbody></table></div>");

        string Cells(string tag, IEnumerable<string> cells) =>
            string.Concat(cells.Select((cell, column) => Element(tag, cell, column < labels ? "label" : null)));
    }

    public Html Tables(IEnumerable<CaptionedTable> tables) =>
        tables.Aggregate(this, (html, one) => html.Table(one.Caption, one.Header, one.Rows));

    /// <summary>The panels go in one by one, so that a narrow window can stack them.</summary>
    public Html Figure(Figure figure)
    {
        figures.Add(figure);
        var legend = figure.Legend.Select(pen =>
            $"<span><svg width=\"30\" height=\"14\" aria-hidden=\"true\">{pen.Sample()}</svg>{Escape(pen.Label!)}</span>"
        );
        return Add(
                $"<figure><div class=\"panels\" style=\"--columns: {figure.Columns}\">{string.Concat(figure.Drawn)}</div>"
            )
            .Add(
                $"<div class=\"legend\">{string.Concat(legend)}</div>{Element("figcaption", $"{figure.Caption} (figures/{figure.Name}.svg)")}</figure>"
            );
    }

    public override string ToString() =>
        $"{Opening}<section id=\"{id}\">\n{Element("h2", title)}\n{body}</section>\n{Closing}";

    private static string Element(string tag, string text, string? style = null) =>
        $"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Escape(text)}</{tag}>";

    private Html Add(string markup)
    {
        body.Append(markup).Append('\n');
        return this;
    }
}
