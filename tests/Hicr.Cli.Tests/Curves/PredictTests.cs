using System.Text.Json;
using static Hicr.Cli.Tests.Curves.FittedFolder;

namespace Hicr.Cli.Tests.Curves;

/// <summary>hicr predict and hicr classify, on a stored fit.</summary>
public sealed class PredictTests(FittedFolder fit) : CommandTest, IClassFixture<FittedFolder>
{
    private const string Columns =
        "decontaminated_survival,crude_survival,cumulative_incidence,decontaminated_hazard,crude_hazard";

    [Fact]
    public async Task A_prediction_from_the_result_alone_equals_the_formulas_on_its_printed_numbers()
    {
        var folder = Path.GetDirectoryName(Scratch.Write("result.json", fit.Read("result.json")))!;
        var ending = await SucceedAsync("predict", folder, People("south,58"), "--times", "5");
        Assert.StartsWith(
            $"row,risk,time,{Columns},decontaminated_survival_low,decontaminated_survival_high,",
            ending.Output
        );

        // With constant hazards, every curve has a closed form.
        var result = JsonElement.Parse(fit.Read("result.json"));
        double decontaminatedSurvival = 0;
        double overallSurvival = 0;
        double eventDensity = 0;
        double incidence = 0;
        for (var latentClass = 0; latentClass < 2; latentClass++)
        {
            var weight = result.GetProperty("best").GetProperty("weights")[latentClass].GetDouble();
            var hazard = HazardInSouthAt58(result, latentClass, risk: 0);
            var totalHazard = hazard + HazardInSouthAt58(result, latentClass, risk: 1);
            var survival = Math.Exp(-5 * totalHazard);
            decontaminatedSurvival += weight * Math.Exp(-5 * hazard);
            overallSurvival += weight * survival;
            eventDensity += weight * hazard * survival;
            incidence += weight * hazard / totalHazard * (1 - survival);
        }

        var row = Rows(ending.Output)[0];
        Assert.Equal(decontaminatedSurvival, Number(row["decontaminated_survival"]), 1e-10);
        Assert.Equal(eventDensity / overallSurvival, Number(row["crude_hazard"]), 1e-10);
        Assert.Equal(incidence, Number(row["cumulative_incidence"]), 1e-4);
        foreach (var name in Columns.Split(','))
            Assert.InRange(Number(row[name]), Number(row[$"{name}_low"]) + 1e-9, Number(row[$"{name}_high"]) - 1e-9);
    }

    [Fact]
    public async Task The_cohorts_curve_is_the_mean_of_its_predictions()
    {
        var ending = await SucceedAsync("predict", fit.Folder, fit.Data, "--times", "10", "--no-intervals");
        var predicted = Rows(ending.Output).Where(row => row["risk"] == "2").ToList();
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
        var people = People("north,40", "north,NA", "south,58");
        var ending = await SucceedAsync("predict", fit.Folder, people, "--times", "60,5");
        var rows = Rows(ending.Output).Where(row => row["risk"] == "1").ToList();
        Assert.Equal(["1@60", "1@5", "2@60", "2@5", "3@60", "3@5"], rows.Select(row => $"{row["row"]}@{row["time"]}"));
        var isEmpty = rows.Select(row => row.Values.Skip(3).All(cell => cell == ""));
        Assert.Equal([false, false, true, true, false, false], isEmpty);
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
        Assert.Equal(2, ending.Status);
        Assert.Empty(ending.Output);
        Assert.Contains(cause, ending.Error);
    }

    [Fact]
    public async Task With_delayed_entry_curves_start_at_the_first_entry_and_Fine_Gray_is_left_out()
    {
        var rows = Enumerable.Range(0, 90).Select(i => $"{40 + i % 7},{48 + i * 13 % 31},{i % 3},{i * 7 % 10}");
        var data = Scratch.Write("late.csv", $"entry,time,event,x\n{string.Join('\n', rows)}\n");
        var fitted = await SucceedAsync(Fit(data, "late", "--entry entry --classes 1 --knots 0 --ties breslow"));
        Assert.Contains("Fine–Gray regression is left out", fitted.Output);
        Assert.Contains("\"ties\": \"breslow\"", Read("late"));
        Assert.Contains("Fine–Gray regression is left out", Read("late", "report.html"));
        var first = Rows(Read("late", "curves.csv"))[0];
        Assert.Equal("40", first["time"]);
        Assert.Equal("1", first["decontaminated_survival"]);

        var tooEarly = await RunAsync("predict", Scratch["late"], data, "--times", "5");
        Assert.Contains("before the earliest entry", tooEarly.Error);
    }

    [Fact]
    public async Task Classify_repeats_the_fits_own_classes_and_warns_against_predicting()
    {
        Assert.Equal(fit.Read("classes.csv"), (await SucceedAsync("classify", fit.Folder, fit.Data)).Output);
        Assert.Contains("retrospective", (await SucceedAsync("classify", "--help")).Output);

        var people = Scratch.Write("two.csv", $"time,event,site,{Tag}\nNA,1,north,50\n70,0,south,55\n");
        var ending = await SucceedAsync("classify", fit.Folder, people);
        Assert.StartsWith("row,class,p1,p2\n1,,,\n2,", ending.Output);
        Assert.Contains("extrapolated", ending.Error);
    }

    /// <summary>The base hazard, times each printed hazard ratio to the power of its centred covariate.</summary>
    private static double HazardInSouthAt58(JsonElement result, int latentClass, int risk)
    {
        var covariates = result.GetProperty("data").GetProperty("covariates");
        var siteIndicator = covariates[1].GetProperty("name").GetString() == "site=south" ? 1 : 0;
        double[] centred =
        [
            1,
            58 - covariates[0].GetProperty("mean").GetDouble(),
            siteIndicator - covariates[1].GetProperty("mean").GetDouble(),
        ];

        // Coefficients are listed by class, then by risk, then by term with the frailty first.
        var best = result.GetProperty("best");
        var first = (2 * latentClass + risk) * centred.Length;
        var hazard = best.GetProperty("base_hazards")[risk].GetProperty("xi")[0].GetDouble();
        foreach (var (term, value) in centred.Index())
        {
            var ratio = best.GetProperty("coefficients")[first + term].GetProperty("hazard_ratio").GetDouble();
            hazard *= Math.Pow(ratio, value);
        }

        return hazard;
    }

    private string People(params string[] rows) =>
        Scratch.Write("people.csv", $"site,{Tag}\n{string.Join('\n', rows)}\n");
}
