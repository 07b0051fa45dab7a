using Hicr.Engine.Frame.Simulation;
using Hicr.Files.Figures;
using Hicr.Files.Output;
using Microsoft.Playwright;

namespace Hicr.Cli.Tests.Curves;

/// <summary>The report and its figures as a browser shows them, in a narrow font and a wide one.</summary>
public sealed class BrowserTests(FittedFolder fit, Chromium chromium)
    : CommandTest,
        IClassFixture<FittedFolder>,
        IClassFixture<Chromium>
{
    private const string Liberation = "Liberation Sans";
    private const string DejaVu = "DejaVu Sans";

    /// <summary>Loading local(…) fails unless that very font is installed: no substitute answers for it.</summary>
    private const string IsInstalled = """
        font => new FontFace('probe', `local("${font}"), local("${font} Regular")`).load().then(() => true, () => false)
        """;

    private const string ForceFont = """
        font => document.querySelectorAll('body, text').forEach(element => element.style.fontFamily = `"${font}"`)
        """;

    /// <summary>The width of a digit, in font sizes, as the first label of the page draws it.</summary>
    private const string MeasureDigit = """
        () => {
            const label = document.querySelector('text');
            const probe = label.parentNode.appendChild(label.cloneNode());
            probe.style.fontSize = '1000px';
            probe.style.fontWeight = 'normal';
            probe.textContent = '0';
            const width = probe.getComputedTextLength() / 1000;
            probe.remove();
            return width;
        }
        """;

    /// <summary>The labels that cross their figure's edge or each other.</summary>
    private const string FindMisplacedLabels = """
        () => {
            // A label's box is taller than its letters, so boxes may share this many pixels.
            const slack = 3;
            const faults = [];
            for (const svg of document.querySelectorAll('svg')) {
                const corner = svg.createSVGPoint().matrixTransform(svg.getScreenCTM());
                const size = svg.viewBox.baseVal;
                const zoom = svg.getScreenCTM().a;
                const frame = new DOMRect(corner.x, corner.y, size.width * zoom, size.height * zoom);
                const labels = [...svg.querySelectorAll('text')].filter(label => label.closest('svg') === svg);
                const boxes = labels.map(label => label.getBoundingClientRect());
                boxes.forEach((box, i) => {
                    if (box.left < frame.left || box.right > frame.right
                        || box.top < frame.top - 1 || box.bottom > frame.bottom + 1)
                        faults.push(`cut off: ${labels[i].textContent}`);
                    boxes.slice(0, i).forEach((other, j) => {
                        const sharedWidth = Math.min(box.right, other.right) - Math.max(box.left, other.left);
                        const sharedHeight = Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top);
                        if (sharedWidth > 0 && sharedHeight > slack)
                            faults.push(`overlap: ${labels[j].textContent} and ${labels[i].textContent}`);
                    });
                });
            }
            return faults;
        }
        """;

    /// <summary>From the fonts' own tables: 1139 and 1303 units of 2048.</summary>
    private static readonly Dictionary<string, double> DigitWidths = new() { [Liberation] = 0.556, [DejaVu] = 0.636 };

    public static TheoryData<string> Fonts => [Liberation, DejaVu];

    [Fact]
    public async Task The_report_loads_without_errors_or_requests_and_shows_a_tag_as_text()
    {
        var page = await chromium.NewPageAsync();
        List<string> complaints = [];
        List<string> requests = [];
        page.Console += (_, message) => complaints.Add(message.Text);
        page.PageError += (_, error) => complaints.Add(error);
        page.Request += (_, request) => requests.Add(request.Url);
        var address = Chromium.Address(Path.Combine(fit.Folder, "report.html"));
        await page.GotoAsync(address);

        Assert.Equal(0, await page.Locator("img, script").CountAsync());
        Assert.Contains(FittedFolder.Tag, await page.Locator("td").AllTextContentsAsync());
        var labels = await page.Locator("svg text").AllTextContentsAsync();
        Assert.Contains(labels, label => label.Contains(FittedFolder.Tag, StringComparison.Ordinal));
        Assert.Empty(complaints);
        Assert.Equal([address], requests);
    }

    [Theory]
    [MemberData(nameof(Fonts))]
    public async Task The_report_fits_a_phone_and_every_label_has_room(string font)
    {
        var page = await PageWithFontAsync(font);
        await AssertFolderFitsAsync(page, fit.Folder, font);
    }

    [Theory]
    [MemberData(nameof(Fonts))]
    public async Task Long_names_have_room_in_every_figure_of_a_fit(string font)
    {
        var page = await PageWithFontAsync(font);
        const string Time = "MINUTES_FROM_RANDOMISATION_TO_OUTCOME_OR_WITHDRAWAL";
        string[] outcomes = ["censored", "MYELOMA_OR_WALDENSTROM_MACROGLOBULINAEMIA", "death from some unknown cause"];
        List<string> lines = [$"{Time},event,MEAN_HAEMOGLOBIN_MMOL_WOMEN_AND_MEN,mammogram_summary_measurement"];
        foreach (var person in Simulator.Draw(PaperDesigns.Find("table1-b")! with { Rows = 300 }, 1))
        {
            var covariates = $"{person.Covariates[0]},{person.Covariates[1]}";
            lines.Add($"{12_000 * person.Time},{outcomes[person.Outcome]},{covariates}");
        }

        var data = Scratch.Write("long.csv", string.Join('\n', lines));
        var folder = Scratch["out"];
        var grid = "--classes 3 --knots 1 --baseline quantile --restarts 1".Split(' ').ToList();
        const string Pair = "pair(MEAN_HAEMOGLOBIN_MMOL_WOMEN_AND_MEN,mammogram_summary_measurement)";
        grid.AddRange("--shapes", $"curve(mammogram_summary_measurement),fade(mammogram_summary_measurement),{Pair}");
        await SucceedAsync(["fit", data, "--time", Time, "--event", "event", "--out", folder, .. grid]);
        await SucceedAsync("validate", folder, data, "--times", "60000", "--folds", "2");
        await AssertFolderFitsAsync(page, folder, font);
    }

    [Theory]
    [MemberData(nameof(Fonts))]
    public async Task A_name_of_any_one_letter_has_room_wherever_a_name_can_stand(string font)
    {
        var page = await PageWithFontAsync(font);
        var letters = Enumerable.Range('!', '~' - ' ').Select(code => (char)code).Concat("éØÆœßµ±×ΨωЖЩжю–…≤");
        List<Panel> panels = [];
        foreach (var letter in letters)
        {
            var name = new string(letter, 70);
            var titled = new Panel(name, Scale.Linear(name, 0, 600_000), Scale.Linear(name, 0, 0.0006));
            var forest = new Panel(name, Scale.Logarithmic(name, -1.7, 1.7), new Scale(null, -1, 1, [new(0, name)]));
            panels.Add(titled.Line(new Pen(name, Pen.Blue), [(0, 0)]));
            panels.Add(forest);
        }

        OutputFolder.Write(Scratch["out"], [FigureFile.Render(new Figure("letters", "", panels) { Columns = 1 })]);
        await AssertLabelsFitAsync(page, Scratch["out/figures/letters.svg"], font);
    }

    private static async Task AssertFolderFitsAsync(IPage page, string folder, string font)
    {
        await AssertLabelsFitAsync(page, Path.Combine(folder, "report.html"), font);
        Assert.Equal(Chromium.PhoneWidth, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        foreach (var figure in Directory.GetFiles(Path.Combine(folder, "figures")))
            await AssertLabelsFitAsync(page, figure, font);
    }

    private static async Task AssertLabelsFitAsync(IPage page, string path, string font)
    {
        await page.GotoAsync(Chromium.Address(path));
        await page.EvaluateAsync(ForceFont, font);
        Assert.Equal(DigitWidths[font], await page.EvaluateAsync<double>(MeasureDigit), tolerance: 0.002);

        var faults = await page.EvaluateAsync<string[]>(FindMisplacedLabels);
        Assert.True(faults.Length == 0, $"In {Path.GetFileName(path)}:\n{string.Join('\n', faults.Distinct())}");
    }

    private async Task<IPage> PageWithFontAsync(string font)
    {
        var page = await chromium.NewPageAsync();
        Assert.SkipUnless(await page.EvaluateAsync<bool>(IsInstalled, font), $"The font {font} is not installed.");
        return page;
    }
}
