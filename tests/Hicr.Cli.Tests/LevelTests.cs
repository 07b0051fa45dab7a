using Hicr.Files.Json;

namespace Hicr.Cli.Tests;

/// <summary>--levels.</summary>
public sealed class LevelTests : CommandTest
{
    private string[] FitWith(string levels)
    {
        string[] outcomes = ["alive", "relapse", "death"];
        string[] stages = ["low", "mid", "high", "low"];
        var rows = Enumerable.Range(1, 60).Select(i => $"{i * 37 % 61},{outcomes[i % 3]},{stages[i % 4]},{i % 5 % 2}");
        var data = Scratch.Write("data.csv", $"time,event,stage,arm\n{string.Join('\n', rows)}");
        return Fit(data, "out", $"--classes 1 --knots 0 --baseline even --shapes none --levels {levels}");
    }

    [Fact]
    public async Task They_order_risks_and_factors_and_make_a_factor_of_codes()
    {
        await SucceedAsync(FitWith("event=relapse,stage=low,stage=mid,arm=1.0"));

        var data = ResultJson.Read(Scratch["out"]).Data;
        Assert.Equal(["relapse", "death"], data.Risks);
        Assert.Equal(["stage=mid", "stage=high", "arm=0"], data.Covariates.Select(covariate => covariate.Name));
    }

    [Theory]
    [InlineData("stage=lo", "has no level 'lo'")]
    [InlineData("arm=1,arm=1.0", "two levels that are both read as '1'")]
    [InlineData("time=1", "--levels takes column=level")]
    [InlineData("stage=low,mid", "not 'mid'")]
    public Task A_mistake_is_named(string levels, string cause) => AssertRefusedAsync(cause, FitWith(levels));
}
