using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using Hicr.Files.Figures;

namespace Hicr.Files.Report;

/// <summary>report.docx: the methods paragraph and the report's tables, to be pasted into a manuscript.</summary>
/// <remarks>Word measures lengths in twentieths of a point, and fonts in half points.</remarks>
internal static class WordDocument
{
    public const string FileName = "report.docx";

    private const uint A4Width = 11906;
    private const uint A4Height = 16838;
    private const int Margin = 1134;
    private const int TextWidth = (int)A4Width - 2 * Margin;

    private const string TitleStyle = "Title";
    private const string HeadingStyle = "Heading1";
    private const string CaptionStyle = "Caption";

    public static void Write(Stream stream, ReportContent content, IEnumerable<Html> sections)
    {
        var body = new Body(Paragraph(content.Title, TitleStyle), Paragraph("Methods", HeadingStyle));
        body.Append(Paragraph(MethodsSection.ForManuscript(content)), Paragraph(MethodsSection.Reference));

        // Whoever gets only this file must still see the reasons for doubt.
        if (content.Result.Warnings.Count > 0)
            body.Append(Paragraph("Warnings", HeadingStyle));
        body.Append(content.Result.Warnings.Select(warning => Paragraph($"{warning.Message} ({warning.Code})")));

        body.Append(Paragraph("Tables", HeadingStyle));
        foreach (var (index, table) in sections.SelectMany(section => section.ShownTables).Index())
            body.Append(
                Paragraph($"Table {index + 1}. {table.Caption}", CaptionStyle),
                WordTable.Build(table, TextWidth)
            );
        body.Append(new Paragraph(), PageLayout());

        // The package needs a stream that it can also read and seek in.
        using var buffer = new MemoryStream();
        using (var package = WordprocessingDocument.Create(buffer, WordprocessingDocumentType.Document))
        {
            var main = package.AddMainDocumentPart();
            main.AddNewPart<StyleDefinitionsPart>().Styles = Styles();
            main.Document = new Document(body);
        }

        stream.Write(buffer.ToArray());
    }

    private static Styles Styles()
    {
        var font = new RunFonts
        {
            Ascii = "Arial",
            HighAnsi = "Arial",
            ComplexScript = "Arial",
        };
        return new Styles(
            new DocDefaults(new RunPropertiesDefault(new RunPropertiesBaseStyle(font))),
            Style("Normal", "Normal", points: 11, before: 0, after: 120),
            Style(TitleStyle, "Title", points: 16, before: 0, after: 240, leadsIn: true),
            Style(HeadingStyle, "heading 1", points: 13, before: 360, after: 120, leadsIn: true),
            Style(CaptionStyle, "caption", points: 10, before: 360, after: 80, leadsIn: true),
            Style(WordTable.CellStyle, "Table Text", WordTable.UsualPoints, before: 30, after: 30)
        );
    }

    /// <remarks>A paragraph that leads in stays on one page with what follows.</remarks>
    private static Style Style(string id, string name, int points, int before, int after, bool leadsIn = false)
    {
        var spacing = new SpacingBetweenLines { Before = $"{before}", After = $"{after}" };
        var weight = new Bold { Val = id is TitleStyle or HeadingStyle };
        return new Style(
            new StyleName { Val = name },
            new StyleParagraphProperties(new KeepNext { Val = leadsIn }, spacing),
            new StyleRunProperties(weight, new FontSize { Val = $"{2 * points}" })
        )
        {
            Type = StyleValues.Paragraph,
            StyleId = id,
            Default = id == "Normal",
        };
    }

    private static SectionProperties PageLayout() =>
        new(
            new PageSize { Width = A4Width, Height = A4Height },
            new PageMargin
            {
                Top = Margin,
                Bottom = Margin,
                Left = Margin,
                Right = Margin,
            }
        );

    private static Paragraph Paragraph(string text, string style = "Normal") =>
        new(new ParagraphProperties(new ParagraphStyleId { Val = style }), new Run(new Text(FigureText.Clean(text))));
}
