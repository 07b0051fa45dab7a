using System.Globalization;
using System.Text.Json.Nodes;
using Hicr.Files.Json;
using Hicr.Testing;

namespace Hicr.Cli.Tests;

/// <summary>
/// Shape terms and the jump, through every command. The cohort has one class and a curved effect of z1.
/// </summary>
public sealed class ShapeCommandTests : CommandTest
{
    private const string Grid = "--classes 1-2 --knots 1 --baseline quantile --restarts 4";

    [Fact]
    public async Task Classes_that_stand_in_for_knots_go_although_they_win_inside_the_grid()
    {
        // Simulated with one class, whose hazard is 0.12·exp(1.5·sin 2t + 0.5x).
        var data = Path.Combine(AppContext.BaseDirectory, "Fixtures", "seasonal-hazard.csv");
        const string Grid = "--classes 1-2 --baseline quantile --restarts 2 --shapes none";

        await SucceedAsync(Fit(data, "out", $"{Grid} --knots 1-4,6,8"));
        Assert.True(ResultJson.Read(Scratch["out"]).Best is { Classes: 2, Knots: < 8 });

        await SucceedAsync(Fit(data, "out", Grid));
        Assert.Equal(1, ResultJson.Read(Scratch["out"]).Best.Classes);
    }

    [Fact]
    public async Task The_verdict_comes_first_and_the_term_is_shown_and_marked()
    {
        var output = (await SucceedAsync(Fit(WriteCohort(), "out", Grid))).Output;
        var report = Read("out", "report.html");

        Assert.StartsWith("What looks like hidden classes is explained", output);
        foreach (var text in (string[])[output, report])
        {
            Assert.Contains("Without allowing for it, two classes appear.", text);
            Assert.Contains("They go once the effect of z1 on risk 1 may be curved.", text);
            Assert.Contains("happened at once, at time = 0.", text);
            Assert.Contains("z1 †", text);
            Assert.DoesNotContain("z2 †", text);
            Assert.Contains("Risk 1: hazard ratio for z1 against", text);
        }

        Assert.True(File.Exists(Scratch["out/figures/shapes.svg"]));
        Assert.Contains("\n1,curve,z1,1,,,", Read("out", "shapes.csv"));
        var winner = Assert.Single(Read("out", "grid.csv").Split('\n'), line => line.Contains(",converged,TRUE,"));
        Assert.Contains("1: curve(z1)", winner);
        Assert.Contains(winner, Read("out", "shaped.csv"));

        var json = JsonNode.Parse(Read("out"))!;
        Assert.Equal(2, (int)json["format"]!);
        Assert.Equal("explained", (string)json["verdict"]!["classes"]!);
        Assert.All(json["grid"]!.AsArray(), row => Assert.Null(row!["shapes"]));
        Assert.Equal(
            ["risk", "kind", "covariates", "size"],
            json["best"]!["shapes"]![0]!.AsObject().Select(pair => pair.Key)
        );
    }

    [Fact]
    public async Task Every_later_command_applies_the_stored_terms_and_jump()
    {
        var data = WriteCohort();
        await SucceedAsync(
            Fit(
                data,
                "out",
                "--classes 2 --knots 1 --baseline quantile --restarts 2 --shapes curve(z1),fade(z2),pair(z1,z2)"
            )
        );

        // The cohort's curve is the mean of its members' predictions.
        var predicted = (await SucceedAsync("predict", Scratch["out"], data, "--times", "0,5")).Output;
        foreach (var time in (string[])["0", "5"])
        {
            var mean = Rows(predicted)
                .Where(cells => cells[1] == "1" && cells[2] == time)
                .Average(cells => Number(cells[3]));
            var ofCohort = Rows(Read("out", "curves.csv")).First(cells => cells[2] == "1" && cells[3] == time);
            Assert.Equal(Number(ofCohort[4]), mean, 1e-9);
            Assert.True(mean < 0.99);
        }

        Assert.Equal(Read("out", "classes.csv"), (await SucceedAsync("classify", Scratch["out"], data)).Output);

        await SucceedAsync("validate", Scratch["out"], data, "--times", "5", "--folds", "2");
        var validation = JsonNode.Parse(Read("out", "validation.json"))!;
        Assert.True((double)validation["log_likelihood"]! > (double)validation["one_class_log_likelihood"]!);
    }

    [Fact]
    public async Task A_bootstrap_refits_the_terms()
    {
        var data = WriteCohort();
        await SucceedAsync(Fit(data, "out", Grid));
        var output = (await SucceedAsync("bootstrap", Scratch["out"], data, "--resamples", "39")).Output;

        Assert.Contains("z1 †", output);
        var curves = JsonNode.Parse(Read("out", "bootstrap.json"))!["curves"]!.AsArray();
        Assert.All(curves, point =>
            Assert.InRange((double)point!["decontaminated_survival"]!, (double)point["low"]!, (double)point["high"]!)
        );
    }

    [Theory]
    [InlineData("--shapes none", "But no shape terms were tried")]
    [InlineData("--paper --restarts 1", "Ψ of latent-class")]
    public async Task The_plain_grid_can_be_had_alone(string option, string phrase)
    {
        var output = (await SucceedAsync(Fit(WriteCohort(), "out", $"--classes 1-2 --knots 0 {option}"))).Output;

        Assert.Contains(phrase, output);
        Assert.Empty(ResultJson.Read(Scratch["out"]).Shaped);
    }

    [Fact]
    public async Task A_result_whose_terms_do_not_match_its_columns_is_refused()
    {
        var data = WriteCohort();
        await SucceedAsync(Fit(data, "out", Grid));
        var stored = Read("out");
        Action<JsonNode>[] damages =
        [
            best => best["shape_columns"] = null,
            best => best["shapes"] = new JsonArray(),
            best => best["shapes"]![0]!["covariates"]![0] = "z9",
            best => best["shape_columns"]!["terms"]![0]!["knots"]!.AsArray().RemoveAt(0),
        ];
        foreach (var damage in damages)
        {
            var json = JsonNode.Parse(stored)!;
            damage(json["best"]!);
            Scratch.Write("out/result.json", json.ToJsonString());
            await AssertRefusedAsync("damaged", "predict", Scratch["out"], data, "--times", "1");
        }
    }

    [Fact]
    public async Task An_unsettled_verdict_shows_the_curve_under_both_accounts()
    {
        var output = (
            await SucceedAsync(
                Fit(ReferenceData.CsvPath("flchain"), "out", "--classes 1-2 --knots 4 --baseline quantile")
            )
        ).Output;

        Assert.StartsWith("The data do not settle whether there are hidden classes.", output);
        Assert.Matches(@"% \(.+\) with two classes and .+% \(.+\) with one class\.", output);
        Assert.True(File.Exists(Scratch["out/figures/accounts.svg"]));
        Assert.Equal(
            ["2,TRUE", "1,FALSE"],
            Rows(Read("out", "accounts.csv")).Select(cells => $"{cells[0]},{cells[1]}").Distinct()
        );
    }

    private static IEnumerable<string[]> Rows(string csv) =>
        csv.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Times are rounded down to a tenth, which puts a few events at 0.</summary>
    private string WriteCohort()
    {
        var cohort = Simulated.Curved(rows: 600, seed: 1);
        List<string> lines = ["time,event,z1,z2"];
        for (var row = 0; row < cohort.Rows; row++)
        {
            var time = Math.Floor(10 * cohort.Time[row]) / 10;
            lines.Add($"{time},{cohort.Outcome[row]},{cohort.Z[0][row]},{cohort.Z[1][row]}");
        }

        return Scratch.Write("curved.csv", string.Join('\n', lines));
    }
}
