using Hicr.Engine.Models.Catalog;

namespace Hicr.Cli.Tests.Curves;

/// <summary>What the report says of the winning model and its rivals.</summary>
public sealed class FindingsTests : CommandTest
{
    private const string SmallGrid = "--covariates z1 --knots 0 --baseline even --restarts 2 --errors none";

    /// <summary>A phrase that is true of each model and of no other, by the formulas of docs/models.md.</summary>
    private static readonly Dictionary<string, string> Phrases = new()
    {
        ["latent-class"] = "Each class has its own hazard ratios, while",
        ["frailty-classes"] = "share their hazard ratios",
        ["class-baselines"] = "its own hazard ratios and base hazards",
        ["class-covariates"] = "chance of being in each class",
        ["gaussian"] = "Frailties and hazard ratios vary between people. ",
        ["gaussian-bound"] = "by a bound that understates",
        ["gaussian-frailty"] = "may be correlated between risks",
        ["gamma-frailty"] = "independent of the other risks",
    };

    public static TheoryData<string> Models => [.. ModelCatalog.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Models))]
    public async Task Each_model_is_described_as_itself(string model)
    {
        var report = await ReportAsync($"--classes 2 --model {model}");

        var found = Phrases.Where(phrase => report.Contains(phrase.Value, StringComparison.Ordinal));
        Assert.Equal([model], found.Select(phrase => phrase.Key));
    }

    [Theory]
    [InlineData("gaussian", true)]
    [InlineData("gaussian-frailty", false)]
    public async Task Hazard_ratios_are_said_to_vary_only_where_they_do(string model, bool doVary)
    {
        var report = await ReportAsync($"--model {model}");

        Assert.Equal(doVary, report.Contains("each log hazard ratio", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_gamma_frailty_has_no_number_of_classes_and_is_not_credited_to_the_paper()
    {
        var report = await ReportAsync("--model gamma-frailty");

        Assert.DoesNotContain("L = 1", report);
        Assert.DoesNotContain("model of heterogeneity-induced", report);
        Assert.Contains("average covariates and a frailty of 1", report);
    }

    /// <summary>The times are exponential, so a frailty gains nothing and costs one parameter.</summary>
    [Theory]
    [InlineData("psi")]
    [InlineData("aic")]
    public async Task The_findings_and_the_warnings_agree_on_a_close_rival_without_classes(string criterion)
    {
        var times = Enumerable.Range(0, 100).Select(i => -Math.Log((i + 0.5) / 100));
        var rows = times.Select(time => $"{time},1,0\n{time},1,1");
        var data = Scratch.Write("plain.csv", $"time,event,z1\n{string.Join('\n', rows)}\n");
        var models = $"--model latent-class,gamma-frailty --classes 1,2 --prior none --criterion {criterion}";
        var ending = await SucceedAsync(Fit(data, "out", $"{SmallGrid} {models} --censored none"));

        Assert.Contains("The data do not settle whether people differ by degrees", Read("out", "report.html"));
        Assert.Contains("the data do not settle whether people differ by degrees", ending.Error);
    }

    private async Task<string> ReportAsync(string options)
    {
        await SucceedAsync(Fit(await SimulateAsync(150), "out", $"{SmallGrid} {options}"));
        return Read("out", "report.html");
    }
}
