using System.CommandLine;
using System.Xml.Linq;
using Hicr.Cli.Options;
using Hicr.Files.Output;
using Hicr.Files.Report;

namespace Hicr.Cli.Tests.Curves;

/// <summary>The files of the report, and what later runs do to them.</summary>
public sealed class ReportTests(FittedFolder fit) : CommandTest, IClassFixture<FittedFolder>
{
    [Theory]
    [InlineData("table1-a", "only one risk")]
    [InlineData("table1-b", "Competing risks make risk 1 look smaller than it is (false protectivity)")]
    [InlineData("table1-c", "Competing risks make risk 1 look larger than it is (false exposure)")]
    public async Task It_names_the_distortion_of_each_design(string design, string finding)
    {
        var data = await SimulateAsync(1600, design: design);
        await SucceedAsync(Fit(data, "out", "--covariates z1 --classes 1,2 --knots 0 --baseline even --restarts 3"));

        var report = Read("out", "report.html");
        Assert.Contains("into 2 hidden classes", report);
        Assert.Contains("the evidence for this one is strong", report);
        Assert.Contains("Hidden classes are supported.", report.Split("<p>")[0]);
        var thirdParagraph = report.Split("<p>")[3];
        Assert.Contains(finding, thirdParagraph);
    }

    [Fact]
    public async Task Threads_change_no_file_and_every_figure_is_well_formed()
    {
        await SucceedAsync(fit.Fit(Scratch["out"], "--threads", "1"));
        var figures = Directory
            .GetFiles(Path.Combine(fit.Folder, "figures"))
            .Select(path => $"figures/{Path.GetFileName(path)}")
            .ToList();
        Assert.Contains("figures/survival.svg", figures);
        foreach (var figure in figures)
            Assert.Equal("{http://www.w3.org/2000/svg}svg", XElement.Parse(fit.Read(figure)).Name);
        string[] files = [.. figures, "report.html", "curves.csv", "sensitivity.csv", "classical.csv"];
        foreach (var file in files)
            Assert.Equal(fit.Read(file), Read("out", file));
    }

    [Fact]
    public async Task A_later_run_removes_the_figures_that_no_longer_apply_but_not_the_users()
    {
        var data = await SimulateAsync(300);
        await SucceedAsync(
            Fit(data, "out", "--classes 3 --knots 0 --baseline even --restarts 1 --errors none --by z2,z3")
        );
        File.Copy(Scratch["out/figures/class-triangle.svg"], Scratch["out/figures/mine.svg"]);
        Assert.Equal(
            ["(cohort)", "(class)", "z2", "z3"],
            FittedFolder.Rows(Read("out", "curves.csv")).Select(row => row["by"]).Distinct()
        );

        await SucceedAsync(Fit(data, "out", "--classes 1 --knots 0 --baseline even --shapes none"));
        var figures = Directory.GetFiles(Scratch["out/figures"]).Select(Path.GetFileNameWithoutExtension);
        Assert.Equal(
            [
                "base-hazards",
                "flow",
                "grid",
                "hazard-ratios",
                "incidence",
                "mine",
                "sensitivity",
                "survival",
                "survival-other-risks",
            ],
            figures.Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void The_covariances_have_the_squared_errors_for_one_unit_on_their_diagonal()
    {
        var covariances = FittedFolder.Rows(fit.Read("covariance.csv"));

        foreach (var (index, coefficient) in FittedFolder.Rows(fit.Read("coefficients.csv")).Index())
        {
            var error = coefficient["se_per_unit"] is "" ? 0 : FittedFolder.Number(coefficient["se_per_unit"]);
            Assert.Equal(coefficient["term"], covariances[index]["term"]);
            Assert.Equal(error, Math.Sqrt(FittedFolder.Number(covariances[index][$"v{index + 1}"])), 1e-12);
        }
    }

    [Fact]
    public async Task A_cohort_without_covariates_gets_a_report()
    {
        var rows = Enumerable.Range(0, 60).Select(i => $"{i % 17},{i % 3}");
        var data = Scratch.Write("bare.csv", $"time,event\n{string.Join('\n', rows)}\n");
        await SucceedAsync(Fit(data, "out", "--classes 1 --knots 1"));
        Assert.Contains("Competing risks hardly change", Read("out", "report.html"));
        Assert.DoesNotContain("NaN", Read("out", "report.html"));
    }

    [Fact]
    public void A_later_command_puts_its_section_before_the_last_and_replaces_it_next_time()
    {
        var folder = Path.GetDirectoryName(Scratch.Write("report.html", fit.Read("report.html")))!;
        var second = new Html("extra", "Extra").Paragraph("second");
        OutputFolder.Write(folder, ReportPage.WithSection(folder, new Html("extra", "Extra").Paragraph("first"), []));
        OutputFolder.Write(folder, ReportPage.WithSection(folder, second, []));
        var report = File.ReadAllText(Scratch["report.html"]);
        const string Link = "<li><a href=\"#extra\">Extra</a></li>";
        Assert.Equal(fit.Read("report.html"), report.Replace(second.ToString(), "").Replace(Link, ""));
        Assert.Matches("(?s)id=\"classes\".*id=\"extra\".*id=\"methods\"", report);
    }

    [Fact]
    public void The_command_is_quoted_and_leaves_out_the_server_and_any_token()
    {
        Command command = new("fit")
        {
            new Argument<string>("DATA"),
            new Option<bool>("--paper"),
            new Option<int>("--seed") { DefaultValueFactory = _ => 1 },
        };
        OptionKinds.AddAll(
            command,
            new Option<string>("--time"),
            new Option<string>("--server"),
            new Option<string>("--token")
        );
        string[] arguments =
        [
            "my data.csv",
            "--server=https://me:secret@localhost",
            "--time",
            "cost$",
            "--token",
            "secret",
            "--paper",
        ];

        var repeated = TypedCommand.Repeat(command.Parse(arguments));

        Assert.Equal("hicr fit \"my data.csv\" --time 'cost$' --paper", repeated);
    }
}
