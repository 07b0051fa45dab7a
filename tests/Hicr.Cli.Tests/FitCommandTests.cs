using System.Text.Json;
using System.Text.RegularExpressions;
using Hicr.Files.Json;

namespace Hicr.Cli.Tests;

/// <summary>What hicr fit prints and writes, and when it goes on from an earlier run.</summary>
public sealed class FitCommandTests : CommandTest
{
    private const string Small = "--classes 1-2 --knots 1 --restarts 3";

    [Fact]
    public async Task A_fit_prints_its_tables_and_writes_its_files()
    {
        var data = await SimulateAsync(400);
        await File.AppendAllTextAsync(data, "3,1,NA,0,0\n", Token);
        var ending = await SucceedAsync(Fit(data, "out", Small));

        Assert.Matches(@"401 read, 400 used(.|\n)*z1: 1(.|\n)*2 classes(.|\n)*hazard ratios", ending.Output);
        Assert.Equal(
            4,
            Read("out", "grid.csv").Split('\n').Count(line => line.EndsWith(",FALSE,,FALSE", StringComparison.Ordinal))
        );
        Assert.StartsWith(
            "class,risk,term,beta,se,hazard_ratio,low,high,incomplete,beta_per_unit,se_per_unit,beta_per_sd,se_per_sd\n"
                + "1,1,(frailty),0,,1,,,FALSE,0,,0,\n",
            Read("out", "coefficients.csv")
        );
        Assert.Matches("^row,class,p1,p2\n(.*\n){400}401,,,\n$", Read("out", "classes.csv"));
        Assert.Equal(0, JsonElement.Parse(Read("out", "run.json")).GetProperty("items_resumed").GetInt32());
        var result = ResultJson.Read(Scratch["out"]);
        var slope = result.Best.Coefficients[1];
        Assert.Equal(Math.Exp(slope.Beta / result.Data.Covariates[0].Sd), slope.HazardRatio!.Value, 1e-12);

        var asJson = await SucceedAsync(Fit(data, "out", Small + " --json"));
        Assert.Equal(Read("out"), asJson.Output);
    }

    [Fact]
    public async Task One_thread_and_two_give_the_same_bytes()
    {
        var data = await SimulateAsync(300);
        await SucceedAsync(Fit(data, "one", "--classes 1-3 --knots 1,2 --restarts 4 --threads 1"));
        await SucceedAsync(Fit(data, "two", "--classes 1-3 --knots 1,2 --restarts 4 --threads 2"));
        Assert.Equal(Read("one"), Read("two"));
    }

    [Fact]
    public async Task A_raced_grid_marks_its_light_cells_and_naming_the_restarts_searches_them_all()
    {
        const string Grid = "--classes 1-3 --knots 1,8 --baseline quantile";
        var data = await SimulateAsync(1000);
        var raced = await SucceedAsync(Fit(data, "out", $"{Grid} --threads 1"));
        await SucceedAsync(Fit(data, "two", $"{Grid} --threads 2"));
        Assert.Equal(Read("out"), Read("two"));

        var light = ResultJson.Read(Scratch["out"]).Grid.Count(row => row.SearchedLightly);
        Assert.InRange(light, 1, 3);
        Assert.Equal(light, Regex.Count(raced.Output, @"~ \d"));
        Assert.Equal(light, Regex.Count(Read("out", "grid.csv"), ",TRUE\n"));
        Assert.Equal(light, Regex.Count(Read("out", "report.html"), @"\(light\)"));

        var full = await SucceedAsync(Fit(data, "out", $"{Grid} --restarts 20"));
        Assert.Contains("Resuming", full.Error);
        Assert.DoesNotContain("~", full.Output);
        Assert.All(ResultJson.Read(Scratch["out"]).Grid, row => Assert.Equal(row.Classes > 1 ? 20 : 1, row.Restarts));
    }

    [Fact]
    public async Task A_wider_grid_reuses_the_work_and_gives_what_a_fresh_run_would()
    {
        const string Wider = "--classes 1-3 --knots 1,2 --restarts 5";
        var data = await SimulateAsync(300);
        await SucceedAsync(Fit(data, "grown", Small));
        var widened = await SucceedAsync(Fit(data, "grown", Wider));
        Assert.Contains("Resuming", widened.Error);

        await SucceedAsync(Fit(data, "fresh", Wider));
        Assert.Equal(Read("fresh"), Read("grown"));
    }

    [Fact]
    public async Task Other_data_or_another_seed_is_refused_until_overwritten()
    {
        var data = await SimulateAsync(200);
        var other = await SimulateAsync(200, seed: 2);
        await SucceedAsync(Fit(data, "out", Small));
        var before = Read("out");

        await AssertRefusedAsync("--overwrite", Fit(other, "out", Small));
        await AssertRefusedAsync("--overwrite", Fit(data, "out", Small + " --seed 2"));
        Assert.Equal(before, Read("out"));

        await SucceedAsync(Fit(other, "out", Small + " --overwrite"));
        Assert.NotEqual(before, Read("out"));
    }

    [Fact]
    public async Task A_full_disk_is_a_clear_error_and_leaves_the_old_files_whole()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has a device that is always full.");
        var data = await SimulateAsync(200);
        await SucceedAsync(Fit(data, "out", Small));
        var before = Read("out", "grid.csv");
        File.CreateSymbolicLink(Scratch["out/classes.csv.partial"], "/dev/full");

        var ending = await RunAsync(Fit(data, "out", "--classes 1 --knots 1"));
        Assert.Equal(FailedStatus, ending.Status);
        Assert.Equal(before, Read("out", "grid.csv"));
        Assert.Contains("No space left", ending.Error);
        Assert.Empty(Directory.GetFiles(Scratch["out"], "*.partial"));
    }

    [Theory]
    [InlineData("--classes 0", "--classes takes numbers from 1")]
    [InlineData("--knots 4-2", "rising ranges")]
    [InlineData("--restarts many", "whole number")]
    [InlineData("--baseline odd", "even or quantile")]
    [InlineData("--model cox", "latent-class")]
    [InlineData("--threads 0", "--threads takes")]
    [InlineData("--colour", "--colour")]
    public async Task A_bad_option_is_named(string option, string message)
    {
        var data = await SimulateAsync(50);
        await AssertRefusedAsync(message, Fit(data, "out", option));
        Assert.False(Directory.Exists(Scratch["out"]));
    }
}
