using System.Text;
using Hicr.Engine;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>report.html: one file with no script, which loads nothing else.</summary>
internal static class ReportPage
{
    public const string FileName = "report.html";
    private const string FurtherSections = "<!-- further sections -->\n";

    /// <summary>In reading order. A section that does not apply gives null.</summary>
    private static readonly Func<ReportContent, Html?>[] Sections =
    [
        FindingsSection.Write,
        SurvivalSection.Write,
        GridSection.Write,
        HazardRatioSection.Write,
        FitSection.Write,
        ClassSection.Write,
        MethodsSection.Write,
    ];

    /// <summary>The figures' files and the report.</summary>
    public static IEnumerable<OutputFile> Files(ReportContent content, Cores cores)
    {
        Html[] sections = [.. cores.Map(Sections.Length, i => Sections[i](content)).OfType<Html>()];
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        var title = Html.Escape(
            $"Competing risks analysis of {content.Data.EventColumn} over {content.Data.TimeColumn}"
        );
        return FilesOf(
            sections,
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{title}</h1>
            {string.Concat<Html>(sections[..^1])}{FurtherSections}{sections[^1]}</body>
            </html>

            """
        );
    }

    /// <summary>
    /// The files that put a section into the report in a folder: in place of its earlier self, or else before the last section.
    /// There are none if the folder holds no report of ours.
    /// </summary>
    public static IEnumerable<OutputFile> WithSection(string folder, Html section)
    {
        var path = Path.Combine(folder, FileName);
        var page = File.Exists(path) ? File.ReadAllText(path) : "";
        var (start, end, marker) = (Find(section.Opening), Find(section.Closing), Find(FurtherSections));
        if (start >= 0 && end > start)
            return FilesOf([section], page[..start] + section + page[(end + section.Closing.Length)..]);
        return marker < 0 ? [] : FilesOf([section], page.Insert(marker, section.ToString()));

        int Find(string text) => page.IndexOf(text, StringComparison.Ordinal);
    }

    private static OutputFile[] FilesOf(Html[] sections, string page) =>
        [
            .. sections.SelectMany(section => section.Figures).Select(FigureFile.Render),
            new(FileName, stream => stream.Write(Encoding.UTF8.GetBytes(page))),
        ];
}
