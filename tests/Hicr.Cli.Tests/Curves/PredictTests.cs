using System.Text.Json;
using static Hicr.Cli.Tests.Curves.FittedFolder;

namespace Hicr.Cli.Tests.Curves;

public sealed class PredictTests(FittedFolder fit) : CommandTest, IClassFixture<FittedFolder>
{
    private const string Columns =
        "decontaminated_survival,crude_survival,cumulative_incidence,decontaminated_hazard,crude_hazard";

    [Fact]
    public async Task A_prediction_from_the_result_alone_equals_the_formulas_on_its_printed_numbers()
    {
        var stored = Scratch.Write("result.json", fit.Read("result.json"));
        var output = (
            await SucceedAsync("predict", Path.GetDirectoryName(stored)!, People("south,58"), "--times", "5")
        ).Output;
        Assert.StartsWith($"row,risk,time,{Columns},decontaminated_survival_low,decontaminated_survival_high,", output);

        var best = JsonElement.Parse(fit.Read("result.json")).GetProperty("best");
        var means = JsonElement
            .Parse(fit.Read("result.json"))
            .GetProperty("data")
            .GetProperty("covariates")
            .EnumerateArray()
            .ToList();
        double[] centred =
        [
            1,
            58 - means[0].GetProperty("mean").GetDouble(),
            (means[1].GetProperty("name").GetString() == "site=south" ? 1 : 0)
                - means[1].GetProperty("mean").GetDouble(),
        ];
        double[] ratios =
        [
            .. best.GetProperty("coefficients")
                .EnumerateArray()
                .Select(one => one.GetProperty("hazard_ratio").GetDouble()),
        ];
        var row = Rows(output)[0];
        Assert.Equal(Mean(l => Math.Exp(-5 * Hazard(l, 0))), Number(row["decontaminated_survival"]), 1e-10);
        Assert.Equal(Mean(l => Hazard(l, 0) * Alive(l)) / Mean(Alive), Number(row["crude_hazard"]), 1e-10);
        Assert.Equal(
            Mean(l => Hazard(l, 0) / (Hazard(l, 0) + Hazard(l, 1)) * (1 - Alive(l))),
            Number(row["cumulative_incidence"]),
            1e-4
        );
        Assert.All(Columns.Split(','), name =>
            Assert.InRange(Number(row[name]), Number(row[$"{name}_low"]) + 1e-9, Number(row[$"{name}_high"]) - 1e-9)
        );

        double Mean(Func<int, double> ofClass) =>
            Enumerable.Range(0, 2).Sum(l => best.GetProperty("weights")[l].GetDouble() * ofClass(l));
        double Alive(int l) => Math.Exp(-5 * (Hazard(l, 0) + Hazard(l, 1)));
        double Hazard(int l, int r) =>
            best.GetProperty("base_hazards")[r].GetProperty("xi")[0].GetDouble()
            * centred.Select((value, j) => Math.Pow(ratios[6 * l + 3 * r + j], value)).Aggregate((a, b) => a * b);
    }

    [Fact]
    public async Task The_cohorts_curve_is_the_mean_of_its_predictions()
    {
        var predicted = Rows(
                (await SucceedAsync("predict", fit.Folder, fit.Data, "--times", "10", "--no-intervals")).Output
            )
            .Where(row => row["risk"] == "2");
        var curve = Rows(fit.Read("curves.csv"))
            .Single(row => row["by"] == "(cohort)" && row["risk"] == "2" && row["time"] == "10");
        Assert.Equal(
            predicted.Average(row => Number(row["decontaminated_survival"])),
            Number(curve["decontaminated_survival"]),
            1e-10
        );
        Assert.Equal(
            predicted.Average(row => Number(row["cumulative_incidence"])),
            Number(curve["cumulative_incidence"]),
            1e-4
        );
    }

    [Fact]
    public async Task A_row_with_a_missing_value_keeps_its_place_and_a_late_time_gets_a_notice()
    {
        var ending = await SucceedAsync(
            "predict",
            fit.Folder,
            People("north,40", "north,NA", "south,58"),
            "--times",
            "60,5"
        );
        var rows = Rows(ending.Output).Where(row => row["risk"] == "1").ToList();
        Assert.Equal(["1@60", "1@5", "2@60", "2@5", "3@60", "3@5"], rows.Select(row => $"{row["row"]}@{row["time"]}"));
        Assert.Equal(
            [false, false, true, true, false, false],
            rows.Select(row => row.Values.Skip(3).All(cell => cell == ""))
        );
        Assert.Contains("at 60 are extrapolated", ending.Error);

        var alone = await SucceedAsync("predict", fit.Folder, People("south,58"), "--times", "60,5");
        Assert.Equal(Rows(alone.Output)[1].Values.Skip(1), rows[5].Values.Skip(1));
    }

    [Theory]
    [InlineData("west,50", "5", "west")]
    [InlineData("north,50", "5,soon", "'soon'")]
    [InlineData("north,50", "-1", "'-1'")]
    [InlineData("north,50", "NaN", "'NaN'")]
    [InlineData("north,50", ",", "at least one")]
    public async Task Bad_input_is_named(string person, string times, string cause)
    {
        var ending = await RunAsync("predict", fit.Folder, People(person), "--times", times);
        Assert.Equal((2, ""), (ending.Status, ending.Output));
        Assert.Contains(cause, ending.Error);
    }

    [Fact]
    public async Task With_delayed_entry_curves_start_at_the_first_entry_and_Fine_Gray_is_left_out()
    {
        var rows = Enumerable.Range(0, 90).Select(i => $"{40 + i % 7},{48 + i * 13 % 31},{i % 3},{i * 7 % 10}");
        var data = Scratch.Write("late.csv", $"entry,time,event,x\n{string.Join('\n', rows)}\n");
        Assert.Contains(
            "Fine–Gray regression is left out",
            (await SucceedAsync(Fit(data, "late", "--entry entry --classes 1 --knots 0 --ties breslow"))).Output
        );
        Assert.Contains("\"ties\": \"breslow\"", Read("late"));
        Assert.Contains("Fine–Gray regression is left out", Read("late", "report.html"));
        var first = Rows(Read("late", "curves.csv"))[0];
        Assert.Equal(("40", "1"), (first["time"], first["decontaminated_survival"]));
        Assert.Contains(
            "before the earliest entry",
            (await RunAsync("predict", Scratch["late"], data, "--times", "5")).Error
        );
    }

    [Fact]
    public async Task Classify_repeats_the_fits_own_classes_and_warns_against_predicting()
    {
        Assert.Equal(fit.Read("classes.csv"), (await SucceedAsync("classify", fit.Folder, fit.Data)).Output);
        Assert.Contains("retrospective", (await SucceedAsync("classify", "--help")).Output);

        var ending = await SucceedAsync(
            "classify",
            fit.Folder,
            Scratch.Write("two.csv", $"time,event,site,{Tag}\nNA,1,north,50\n70,0,south,55\n")
        );
        Assert.StartsWith("row,class,p1,p2\n1,,,\n2,", ending.Output);
        Assert.Contains("extrapolated", ending.Error);
    }

    private string People(params string[] rows) =>
        Scratch.Write("people.csv", $"site,{Tag}\n{string.Join('\n', rows)}\n");
}
