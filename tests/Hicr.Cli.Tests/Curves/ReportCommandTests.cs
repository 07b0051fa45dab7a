using Hicr.Engine.Analyses.Results;
using Hicr.Files.Json;
using Hicr.Testing;

namespace Hicr.Cli.Tests.Curves;

/// <summary>hicr report, and the labels that it shares with hicr fit.</summary>
public sealed class ReportCommandTests(FittedFolder fit) : CommandTest, IClassFixture<FittedFolder>
{
    private const string Small = "--knots 1 --baseline quantile --restarts 2";

    /// <summary>The shared fit's result, without its journal: so nothing can be fitted.</summary>
    private string[] Report(params string[] options)
    {
        Scratch.Write("result.json", fit.Read("result.json"));
        return ["report", Scratch[""], fit.Data, .. options];
    }

    [Fact]
    public async Task It_redraws_every_design_to_the_bytes_of_the_fit()
    {
        var data = Scratch.Write("all.csv", EveryDesign.Table(people: 200));
        await SucceedAsync(
            Fit(data, "out", $"--classes 2 --shapes fade(z1) --by centre --tau 0.3 {Small} {EveryDesign.Options}")
        );

        await AssertRedrawsAsync(data);
    }

    [Fact]
    public async Task It_redraws_a_weighted_model_whose_integral_was_refined()
    {
        var data = await SimulateAsync(400, design: "case-cohort");
        const string Model = "--model gaussian --knots 0 --baseline quantile --restarts 1 --shapes none";
        await SucceedAsync(Fit(data, "out", $"--weights weight --covariates z1 {Model}"));
        Assert.True(ResultJson.Read(Scratch["out"]).Best.Refinement > 0);

        await AssertRedrawsAsync(data);
    }

    [Fact]
    public async Task A_label_goes_to_the_level_or_risk_that_is_meant_and_groups_keep_their_missing_values()
    {
        string[] causes = ["alive", "stroke", "death"];
        var rows = Enumerable.Range(1, 60).Select(i => $"{i * 37 % 61},{causes[i % 3]},{i % 2},{i % 5 - 1}");
        var data = Scratch.Write("data.csv", $"time,event,stroke,code\n{string.Join('\n', rows)}");
        await SucceedAsync(Fit(data, "out", "--covariates stroke --classes 1 --knots 0 --baseline even --shapes none"));
        string[] report = ["report", Scratch["out"], data];

        await AssertRefusedAsync("both a risk and a column", [.. report, "--label", "stroke=CVA"]);
        await AssertRefusedAsync("names no level of 'time'", [.. report, "--label", "time=0=start"]);
        await SucceedAsync([.. report, "--by", "code", "--missing", "code=-1"]);
        await SucceedAsync([.. report, "--label", "event=stroke=CVA,stroke=History,stroke=1=yes"]);

        var table = ReportText.Table(Read("out", "report.html"), "The cohort at entry");
        Assert.Equal("| everybody | risk “death” | CVA | censored", table[0]);
        Assert.StartsWith("History: yes, n (%) | 30 (50.0)", table[2]);
        var groups = FittedFolder.Rows(Read("out", "curves.csv")).Select(row => row["group"]);
        Assert.Equal(["all", "0", "1", "2", "3"], groups.Distinct());
    }

    [Fact]
    public async Task A_unit_cannot_contradict_that_of_the_dates()
    {
        var data = await SimulateAsync(50, design: "dates");

        await AssertRefusedAsync(
            "The times are in months",
            Fit(data, "out", "--origin origin --unit months --time-unit years")
        );
    }

    /// <summary>Times that are exactly those of two classes, so few that a second class just pays for itself.</summary>
    [Fact]
    public async Task An_unsettled_verdict_keeps_both_accounts_or_is_refused()
    {
        var times = Enumerable.Range(0, 12).Select(i => -Math.Log((i + 0.5) / 12));
        var data = Scratch.Write("mixed.csv", $"time,event\n{string.Concat(times.Select(t => $"{t},1\n{t / 6},1\n"))}");
        await SucceedAsync(Fit(data, "out", "--censored none --classes 1-2 --knots 0 --baseline even --restarts 3"));
        Assert.Equal(ClassEvidence.Unsettled, ResultJson.Read(Scratch["out"]).Verdict!.Classes);

        await AssertRedrawsAsync(data);

        File.Delete(Scratch["out/accounts.csv"]);
        await AssertRefusedAsync("accounts.csv", "report", Scratch["out"], data);
    }

    [Fact]
    public async Task Labels_take_the_place_of_the_tables_words_and_last_until_they_are_changed()
    {
        var labels = $"1=progression,2=death,site=Region,site=south=the coast,{FittedFolder.Tag}=dose";
        await SucceedAsync(Report("--label", labels, "--time-unit", "months", "--by", "site"));
        await SucceedAsync("validate", Scratch[""], fit.Data, "--times", "10", "--folds", "2");
        await SucceedAsync(Report("--label", "2=any death"));

        var report = ReportText.Plain(Read("", "report.html"));
        var beforeKey = report[..report.IndexOf("Warnings and data files", StringComparison.Ordinal)];
        var withoutWarnings = fit.Warnings().Aggregate(beforeKey, (text, warning) => text.Replace(warning, ""));
        Assert.DoesNotMatch(@"[Rr]isk [12]\b|time = |\bsite\b|south|<img", withoutWarnings);
        Assert.Matches(@"the chance of progression by \d+ months", report);
        Assert.Contains("Progression by 10 months", report);
        Assert.Contains("Any death: hazard ratios", report);
        Assert.Contains("Region: the coast", report);
        Assert.Contains("\nsite,south,1,", Read("", "curves.csv"));

        await SucceedAsync(Report("--label", "none", "--time-unit", "none"));
        Assert.Contains("the chance of risk 1 by time = ", Read("", "report.html"));
    }

    [Theory]
    [InlineData("names no risk or column", "--label", "3=relapse")]
    [InlineData("goes in double quotes", "--label", "1=death, any cause")]
    [InlineData("names no level of 'site'", "--label", "site=east=the hills")]
    [InlineData("would call both of '1', '2' 'death'", "--label", "1=death,2=death")]
    [InlineData("takes pdf or png or docx", "--format", "tiff")]
    [InlineData("no column 'town'", "--by", "town")]
    public async Task A_mistake_is_named_and_nothing_is_written(string cause, params string[] options)
    {
        await AssertRefusedAsync(cause, Report(options));

        Assert.Equal([Scratch["result.json"]], Directory.GetFileSystemEntries(Scratch[""]));
    }

    [Fact]
    public async Task Other_data_are_refused()
    {
        var arguments = Report();
        arguments[2] = Scratch.Write("fewer.csv", string.Join('\n', File.ReadLines(fit.Data).SkipLast(1)));

        await AssertRefusedAsync("599 complete rows, not 600", arguments);
    }

    [Fact]
    public async Task The_contents_list_every_section_and_all_but_ten_models_are_folded_away()
    {
        var data = await SimulateAsync(150);
        await SucceedAsync(Fit(data, "out", "--covariates z1 --classes 1 --knots 1-6 --shapes none --errors none"));
        await SucceedAsync("bootstrap", Scratch["out"], data, "--resamples", "39");

        var report = Read("out", "report.html");
        var sections = report.Split("<section id=\"").Skip(1).Select(rest => rest.Split('"')[0]).ToList();
        var links = report.Split("<a href=\"#").Skip(1).Select(rest => rest.Split('"')[0]);
        Assert.Contains("bootstrap", sections);
        Assert.Equal(sections, links);
        Assert.Equal(1 + 10, ReportText.Table(report, "The ten best of the 12 models").Length);
        Assert.Equal(1 + 2, ReportText.Table(report, "The 2 other models</summary>").Length);
    }

    private async Task AssertRedrawsAsync(string data)
    {
        string[] drawn = ["report.html", "curves.csv", "sensitivity.csv"];
        var before = Array.ConvertAll(drawn, file => Read("out", file));
        foreach (var file in drawn.Append("journal.db"))
            File.Delete(Scratch[$"out/{file}"]);

        await SucceedAsync("report", Scratch["out"], data);

        Assert.Equal(before, drawn.Select(file => Read("out", file)));
    }
}
