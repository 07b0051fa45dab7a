using System.Text;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using DocumentFormat.OpenXml.Wordprocessing;
using Hicr.Files.Figures;
using Hicr.Files.Output;
using Hicr.Files.Report;

namespace Hicr.Cli.Tests.Curves;

/// <summary>The figures as PDF and PNG, and the tables for Word.</summary>
public sealed class FormatTests(FittedFolder fit, Chromium chromium)
    : CommandTest,
        IClassFixture<FittedFolder>,
        IClassFixture<Chromium>
{
    /// <summary>
    /// Draws two images at the first one's size. It gives that size, and the share of its inked blocks of 5 by 5 pixels
    /// in which the two differ by over a quarter of a colour's range.
    /// </summary>
    private const string CompareImages = """
        async addresses => {
            const images = addresses.map(src => Object.assign(new Image(), { src }));
            await Promise.all(images.map(image => image.decode()));
            const { width, height } = images[0];
            const [first, second] = images.map(image => {
                const canvas = new OffscreenCanvas(width, height).getContext('2d');
                canvas.drawImage(image, 0, 0, width, height);
                return canvas.getImageData(0, 0, width, height).data;
            });
            const ink = (pixels, x, y, channel) => {
                let sum = 0;
                for (let i = 0; i < 25; i++)
                    sum += 255 - pixels[4 * ((y + Math.floor(i / 5)) * width + x + i % 5) + channel];
                return sum / 25 / 255;
            };
            let inked = 0, different = 0;
            for (let y = 0; y + 5 <= height; y += 5) {
                for (let x = 0; x + 5 <= width; x += 5) {
                    const pairs = [0, 1, 2].map(channel => [ink(first, x, y, channel), ink(second, x, y, channel)]);
                    inked += pairs.flat().some(value => value > 0.25);
                    different += pairs.some(([a, b]) => Math.abs(a - b) > 0.25);
                }
            }
            return [width, height, different / inked];
        }
        """;

    private string[] Report(params string[] options)
    {
        Scratch.Write("result.json", fit.Read("result.json"));
        return ["report", Scratch[""], fit.Data, .. options];
    }

    /// <summary>The figure has no text, so that the browser's fonts play no part.</summary>
    [Fact]
    public async Task The_png_is_what_a_browser_makes_of_the_svg_at_300_dpi()
    {
        var page = await chromium.NewPageAsync();
        var panel = new Panel("", new Scale(null, 0, 1, []), new Scale(null, 0, 1, []), height: 288);
        panel.Shade(Pen.Blue, [(0.1, 0.1), (1.5, 0.2), (0.5, 0.6)]);
        panel.Shade(OxyPlot.OxyColor.FromAColor(120, Pen.Vermilion), [(0, 0), (0.6, 0.9), (0.6, 0)]);
        for (var pen = 0; pen < 5; pen++)
            panel.Line(
                Pen.Marked(pen, null) with
                {
                    Width = 3,
                },
                [(0.05, 0.2 * pen), (0.4, 0.95), (0.9, 1 - 0.1 * pen)]
            );
        OutputFolder.Write(Scratch["out"], FigureFile.Render(new Figure("test", "", [panel]), [ReportFormat.Png]));

        string[] images = [Address("image/png", "test.png"), Address("image/svg+xml", "test.svg")];
        var comparison = await page.EvaluateAsync<double[]>(CompareImages, images);

        // 400 by 292 pixels at 96 dpi. The chunk says 11,811 dots a metre.
        Assert.Equal([1250, 913], comparison[..2]);
        Assert.InRange(comparison[2], 0, 0.01);
        byte[] resolution = [.. "pHYs"u8, 0, 0, 0x2e, 0x23, 0, 0, 0x2e, 0x23, 1];
        Assert.True(File.ReadAllBytes(Scratch["out/figures/test.png"]).IndexOf(resolution) > 0);

        string Address(string type, string name) =>
            $"data:{type};base64,{Convert.ToBase64String(File.ReadAllBytes(Scratch[$"out/figures/{name}"]))}";
    }

    /// <summary>The font has 2048 units to the em. Its bold H is 1409 high, and spans 137 to 1341 of 1479.</summary>
    [Fact]
    public void Letters_stand_on_the_baseline_with_the_fonts_own_measures()
    {
        var face = Files.Figures.Printing.Typeface.Bold;

        var corners = face.Outlines("HH", size: 2048).SelectMany(outline => outline).ToList();

        Assert.Equal(2 * 1479, face.Width("HH", size: 2048), tolerance: 1f);
        Assert.Equal(137, corners.Min(corner => corner.X), tolerance: 1f);
        Assert.Equal(1479 + 1341, corners.Max(corner => corner.X), tolerance: 1f);
        Assert.Equal(-1409, corners.Min(corner => corner.Y), tolerance: 1f);
        Assert.Equal(0, corners.Max(corner => corner.Y), tolerance: 1f);
    }

    [Fact]
    public async Task Every_figure_gets_a_pdf_with_its_font_until_that_is_no_longer_wanted()
    {
        var ending = await SucceedAsync(Report("--format", "pdf,docx", "--label", "2=死"));

        Assert.Contains("lacks '死'.", ending.Error);
        foreach (var svg in Directory.GetFiles(Scratch["figures"], "*.svg"))
            Assert.Contains("/FontFile2", File.ReadAllText(Path.ChangeExtension(svg, "pdf"), Encoding.Latin1));

        File.Copy(Scratch["figures/survival.pdf"], Scratch["figures/mine.pdf"]);
        await SucceedAsync(Report("--format", "none"));
        Assert.Equal([Scratch["figures/mine.pdf"]], Directory.GetFiles(Scratch["figures"], "*.pdf"));
        Assert.Equal([Scratch["report.docx.outdated"]], Directory.GetFiles(Scratch[""], "*.docx*"));
    }

    [Fact]
    public async Task The_word_file_is_valid_and_has_the_reports_tables_and_methods()
    {
        await SucceedAsync(Report("--format", "docx", "--label", "1=a\u0001b & <c>"));

        using var document = WordprocessingDocument.Open(Scratch["report.docx"], isEditable: false);
        var body = document.MainDocumentPart!.Document!.Body!;
        var tables = body.Elements<Table>().ToList();
        var report = Read("", "report.html");
        Assert.Empty(new OpenXmlValidator().Validate(document).Select(error => error.Description));
        Assert.Equal(report.Split("<p class=\"caption\">").Length - 1, tables.Count);
        Assert.Contains("events of a b & <c>", body.InnerText);
        Assert.Equal(ReportText.Table(report, "The cohort at entry, by class")[1..4], Lines(tables[2])[1..4]);

        static string[] Lines(Table table) => [.. table.Elements<TableRow>().Select(Line)];
        static string Line(TableRow row) =>
            string.Join(" | ", row.Elements<TableCell>().Select(cell => cell.InnerText)).TrimEnd('|', ' ');
    }
}
