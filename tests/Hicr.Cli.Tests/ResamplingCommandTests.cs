using System.Text.Json;

namespace Hicr.Cli.Tests;

/// <summary>hicr bootstrap and hicr validate, which add to the folder of a fit.</summary>
public sealed class ResamplingCommandTests : CommandTest
{
    private const string Small = "--classes 2 --knots 0 --baseline even --restarts 3";

    [Fact]
    public async Task More_resamples_reuse_the_earlier_ones_and_give_what_a_fresh_run_would()
    {
        var data = await SimulateAsync(200);
        await SucceedAsync(Fit(data, "grown", Small));
        Directory.CreateDirectory(Scratch["fresh"]);
        File.Copy(Scratch["grown/result.json"], Scratch["fresh/result.json"]);

        await SucceedAsync("bootstrap", Scratch["grown"], data, "--resamples", "39", "--threads", "2");
        var ending = await SucceedAsync("bootstrap", Scratch["grown"], data, "--resamples", "45", "--threads", "2");
        await SucceedAsync("bootstrap", Scratch["fresh"], data, "--resamples", "45", "--threads", "1");
        Assert.Equal(Read("fresh", "bootstrap.json"), Read("grown", "bootstrap.json"));
        Assert.Matches(@"Resuming: \d{2,} ", ending.Error);
        Assert.Contains("Test of 2 classes against 1", ending.Output);
        Assert.Single(Read("grown", "report.html").Split("<h2>Bootstrap</h2>").Skip(1));
    }

    [Fact]
    public async Task A_validation_stays_in_the_report_until_another_model_wins()
    {
        var data = await SimulateAsync(200);
        await SucceedAsync(Fit(data, "out", Small));
        var validated = await SucceedAsync("validate", Scratch["out"], data, "--times", "5,2", "--folds", "3");
        Assert.Contains("Brier", validated.Output);

        // A header, and a line for each person, risk and time.
        Assert.Equal(1 + 200 * 2 * 2, Read("out", "validation.csv").Count('\n'));

        await SucceedAsync(Fit(data, "out", Small));
        Assert.Contains("<h2>Cross-validation</h2>", Read("out", "report.html"));
        Assert.True(File.Exists(Scratch["out/figures/validation.svg"]));
        await SucceedAsync(Fit(data, "out", "--classes 1 --knots 0"));
        Assert.DoesNotContain("Cross-validation", Read("out", "report.html"));
        Assert.Equal(
            [Scratch["out/validation.csv.outdated"], Scratch["out/validation.json.outdated"]],
            Directory.GetFiles(Scratch["out"], "validation*").Order()
        );
    }

    [Fact]
    public async Task Another_cohort_is_scored_on_the_predictions_that_predict_gives()
    {
        var data = await SimulateAsync(200);
        var other = await SimulateAsync(100, seed: 2);
        await SucceedAsync(Fit(data, "out", Small));
        await SucceedAsync("validate", Scratch["out"], other, "--times", "5", "--external");
        var alone = ExternalScores();
        await SucceedAsync("validate", Scratch["out"], data, "--times", "5", "--external", other);
        var withOwnCohort = ExternalScores();

        // Cox's model is the yardstick only if there is a cohort to fit it to.
        Assert.Equal(JsonValueKind.Null, alone.GetProperty("cox").ValueKind);
        Assert.Equal(JsonValueKind.Object, withOwnCohort.GetProperty("cox").ValueKind);
        Assert.Equal(alone.GetProperty("model").GetRawText(), withOwnCohort.GetProperty("model").GetRawText());

        var predicted = await SucceedAsync("predict", Scratch["out"], other, "--times", "5");
        Assert.Equal(Column(predicted.Output, 5), Column(Read("out", "validation-external.csv"), 3));
    }

    [Fact]
    public async Task What_cannot_be_done_is_refused_with_its_cause()
    {
        var data = await SimulateAsync(200);
        var other = await SimulateAsync(200, seed: 2);
        await SucceedAsync(Fit(data, "out", "--classes 1 --knots 0"));
        (string Command, string Table, string Options, string Cause)[] cases =
        [
            ("bootstrap", other, "--quiet", "not the data that the model was fitted to"),
            ("bootstrap", data, "--resamples 5", "from 39"),
            ("validate", other, "--times 5", "add --external"),
            ("validate", data, "--times 5 --external", "look too good"),
            ("validate", data, "--times 500", "last time of follow-up"),
            ("validate", data, "--times 5 --folds 1", "--folds takes"),
            ("validate", data, "--quiet", "--times 5,10"),
        ];
        foreach (var (command, table, options, cause) in cases)
        {
            var ending = await RunAsync([command, Scratch["out"], table, .. options.Split(' ')]);
            Assert.Equal(BadInputStatus, ending.Status);
            Assert.Contains(cause, ending.Error);
        }
    }

    private static IEnumerable<string> Column(string csv, int index) =>
        csv.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(',')[index]);

    private JsonElement ExternalScores() =>
        JsonElement.Parse(Read("out", "validation-external.json")).GetProperty("scores")[0];
}
