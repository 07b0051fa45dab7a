using System.Text;
using System.Text.RegularExpressions;
using Hicr.Engine;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>report.html: one file with no script, which loads nothing else.</summary>
internal static partial class ReportPage
{
    public const string FileName = "report.html";

    /// <summary>Marks where later commands add their sections, just before the methods.</summary>
    private const string FurtherSections = "<!-- further sections -->\n";

    private const string SecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    /// <summary>In reading order. A section that does not apply gives null.</summary>
    private static readonly Func<ReportContent, Html?>[] SectionWriters =
    [
        FindingsSection.Write,
        CohortSection.Write,
        SurvivalSection.Write,
        SensitivitySection.Write,
        GridSection.Write,
        HazardRatioSection.Write,
        ShapeSection.Write,
        FitSection.Write,
        ClassSection.Write,
        MethodsSection.Write,
    ];

    /// <summary>The sections that a fit has by itself. The methods come last.</summary>
    public static Html[] Sections(ReportContent content, Cores cores) =>
        [.. cores.Map(SectionWriters.Length, i => SectionWriters[i](content)).OfType<Html>()];

    /// <summary>The figures' files and the report.</summary>
    public static IEnumerable<OutputFile> Files(ReportContent content, Html[] sections)
    {
        var body = string.Concat<Html>(sections[..^1]) + FurtherSections + sections[^1];
        return FiguresAndPage(sections, Page(Html.Escape(content.Title), body), content.Options.Formats);
    }

    /// <summary>
    /// The files that put a section into the report in a folder: in place of its earlier self, or else before the
    /// last section. There are none if the folder holds no report of ours.
    /// </summary>
    public static IEnumerable<OutputFile> WithSection(string folder, Html section, IReadOnlyList<ReportFormat> formats)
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
            return FiguresAndPage([section], before + section + after, formats);
        }

        var marker = page.IndexOf(FurtherSections, StringComparison.Ordinal);
        return marker < 0 ? [] : FiguresAndPage([section], page.Insert(marker, section.ToString()), formats);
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
            <nav aria-label="Contents"></nav>
            {body}</body>
            </html>

            """;

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static OutputFile[] FiguresAndPage(Html[] sections, string page, IReadOnlyList<ReportFormat> formats)
    {
        var figures = sections.SelectMany(section => section.Figures);
        var text = Encoding.UTF8.GetBytes(WithContents(page));
        return
        [
            .. figures.SelectMany(figure => FigureFile.Render(figure, formats)),
            new(FileName, stream => stream.Write(text)),
        ];
    }

    /// <summary>The list is made from the page itself, so that it also holds the sections of later commands.</summary>
    private static string WithContents(string page)
    {
        var headings = SectionHeading().Matches(page);
        var links = headings.Select(heading => heading.Result("<li><a href=\"#${id}\">${title}</a></li>"));
        return Contents().Replace(page, nav => $"{nav.Groups["tag"]}<ol>{string.Concat(links)}</ol></nav>");
    }

    [GeneratedRegex("<section id=\"(?<id>[^\"]+)\">\n<h2>(?<title>[^<]*)</h2>")]
    private static partial Regex SectionHeading();

    [GeneratedRegex("(?<tag><nav [^>]*>).*</nav>")]
    private static partial Regex Contents();
}
