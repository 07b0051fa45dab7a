using Hicr.Engine.Models.Catalog;
using Hicr.Files.Json;

namespace Hicr.Cli.Tests;

/// <summary>The options that choose other models than the latent class one.</summary>
public sealed class ModelOptionTests : CommandTest
{
    private const string Small = "--classes 2 --knots 0 --baseline even --restarts 2";

    [Fact]
    public async Task Every_model_shares_one_grid_that_grows_in_its_folder()
    {
        var data = await SimulateAsync(200);
        var all = $"{Small} --model {string.Join(',', ModelCatalog.All.Select(family => family.Name))}";
        await SucceedAsync(Fit(data, "grown", Small + " --model gamma-frailty,gaussian"));
        var ending = await SucceedAsync(Fit(data, "grown", all));
        await SucceedAsync(Fit(data, "fresh", all));

        Assert.Equal(Read("fresh"), Read("grown"));
        var result = ResultJson.Read(Scratch["fresh"]);
        Assert.Equal(ModelCatalog.All.Count, result.Grid.Count);
        Assert.Equal(result.Grid.Min(row => row.Psi), result.Best.Psi);
        Assert.Matches("An upper bound on Ψ of gaussian-bound.*(\n.*){2}\n.*≤ ", ending.Output);
        Assert.Matches("\ngaussian-bound,.*,TRUE,,FALSE\n", Read("fresh", "grid.csv"));
    }

    [Theory]
    [InlineData("frailty-classes", "(frailty)")]
    [InlineData("class-baselines", "in each class")]
    [InlineData("class-covariates", "odds ratios against class 1")]
    [InlineData("gaussian", "Correlations between")]
    [InlineData("gaussian-bound", "upper bound")]
    [InlineData("gaussian-frailty", "How people differ")]
    [InlineData("gamma-frailty", "factor that multiplies")]
    public async Task Each_model_takes_delayed_entry_and_is_reported_and_used(string model, string inReport)
    {
        var design = Scratch.Write(
            "design.json",
            """
            { "rows": 150, "last_entry": 2, "end_of_trial": 20, "risks": [{ "rate": 0.1 }, { "rate": 0.1 }],
              "classes": [{ "weight": 1, "beta": [[1], [0]] }], "covariance": [[2, 1], [1, 2]] }
            """
        );
        var data = await SimulateAsync(150, design: design);
        await SucceedAsync(Fit(data, "out", $"{Small} --entry entry --model {model}"));
        Assert.Contains(inReport, Read("out", "report.html"));
        Assert.DoesNotContain("NaN", Read("out", "report.html"));

        var predicted = await SucceedAsync("predict", Scratch["out"], data, "--times", "5", "--no-intervals");
        Assert.Matches(@"\n150,2,5,0\.\d+", predicted.Output);
        var validated = await SucceedAsync("validate", Scratch["out"], data, "--folds", "2");
        Assert.Contains("log likelihood is -", validated.Output);
    }

    [Theory]
    [InlineData(20, "are compatible with zero")]
    [InlineData(2, "are not compatible with zero")]
    public async Task Censoring_as_a_risk_is_compatible_with_zero_only_if_nothing_affects_it(
        int censoredAmongExposed,
        string verdict
    )
    {
        // Both groups are followed equally long, and 20 of the 40 unexposed are censored.
        List<string> lines = ["time,event,x"];
        for (var i = 0; i < 40; i++)
        {
            var time = 1 + i % 5;
            lines.Add($"{time},{(i < 20 ? 0 : 1)},0");
            lines.Add($"{time},{(i < censoredAmongExposed ? 0 : 1)},1");
        }

        var data = Scratch.Write("cohort.csv", string.Join('\n', lines));
        var ending = await SucceedAsync(Fit(data, "out", "--classes 1 --knots 0 --censoring-as-risk"));
        Assert.Contains(verdict, ending.Output);
        Assert.Contains(verdict, Read("out", "report.html"));
        Assert.Contains("censoring-as-risk", ending.Error);
    }
}
