using System.Text;
using Hicr.Engine;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>report.html: one file with no script, which loads nothing else.</summary>
internal static class ReportPage
{
    public const string FileName = "report.html";

    /// <summary>Marks where later commands add their sections, just before the methods.</summary>
    private const string FurtherSections = "<!-- further sections -->\n";

    private const string SecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    /// <summary>In reading order. A section that does not apply gives null.</summary>
    private static readonly Func<ReportContent, Html?>[] SectionWriters =
    [
        FindingsSection.Write,
        SurvivalSection.Write,
        SensitivitySection.Write,
        GridSection.Write,
        HazardRatioSection.Write,
        ShapeSection.Write,
        FitSection.Write,
        ClassSection.Write,
        MethodsSection.Write,
    ];

    /// <summary>The figures' files and the report.</summary>
    public static IEnumerable<OutputFile> Files(ReportContent content, Cores cores)
    {
        Html[] sections = [.. cores.Map(SectionWriters.Length, i => SectionWriters[i](content)).OfType<Html>()];
        var title = $"Competing risks analysis of {content.Data.EventColumn} over {content.Data.TimeColumn}";
        var body = string.Concat<Html>(sections[..^1]) + FurtherSections + sections[^1];
        return FiguresAndPage(sections, Page(Html.Escape(title), body));
    }

    /// <summary>
    /// The files that put a section into the report in a folder: in place of its earlier self, or else before the
    /// last section. There are none if the folder holds no report of ours.
    /// </summary>
    public static IEnumerable<OutputFile> WithSection(string folder, Html section)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
            return [];

        var page = File.ReadAllText(path);
        var opening = page.IndexOf(section.Opening, StringComparison.Ordinal);
        var closing = page.IndexOf(section.Closing, StringComparison.Ordinal);
        if (opening >= 0 && closing > opening)
        {
            var before = page[..opening];
            var after = page[(closing + section.Closing.Length)..];
            return FiguresAndPage([section], before + section + after);
        }

        var marker = page.IndexOf(FurtherSections, StringComparison.Ordinal);
        return marker < 0 ? [] : FiguresAndPage([section], page.Insert(marker, section.ToString()));
    }

    private static string Page(string title, string body) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{SecurityPolicy}">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>
            {StyleSheet()}</style>
            </head>
            <body>
            <h1>{title}</h1>
            {body}</body>
            </html>

            """;

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static OutputFile[] FiguresAndPage(Html[] sections, string page)
    {
        var figures = sections.SelectMany(section => section.Figures).Select(FigureFile.Render);
        return [.. figures, new OutputFile(FileName, stream => stream.Write(Encoding.UTF8.GetBytes(page)))];
    }
}
