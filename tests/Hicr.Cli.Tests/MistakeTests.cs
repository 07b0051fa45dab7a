using System.Text.Json.Nodes;
using Hicr.Cli.Tests.Curves;
using Hicr.Engine.Analyses.Results;
using Hicr.Files.Json;

namespace Hicr.Cli.Tests;

/// <summary>
/// Simulated tables with the mistakes that real ones have. Each is mended as "hicr check" advises, and must then give
/// what R's coxph or survfit gives for the table mended by hand.
/// </summary>
public sealed class MistakeTests : CommandTest
{
    private const string Usual = "--time time --event status";
    private const string OneCell = "--classes 1 --knots 1 --baseline even --restarts 1 --shapes none";

    [Theory]
    [InlineData(
        "age-at-exit-as-default-covariate.csv",
        "'age_at_exit' is not used.*gives the time away",
        "age",
        1.0047062
    )]
    [InlineData("dead-flag-as-default-covariate.csv", "'dead' is not used.*repeats the outcome", "x", 1.7216010)]
    [InlineData("two-missing-codes-888-and-999.csv", "888 in 3 rows, 999 in 4 rows", "bmi", 1.1467580)]
    [InlineData("survey-codes-7-and-9.csv", "7 in 3 rows, 9 in 4 rows", "diabetes", 0.3646485)]
    [InlineData(
        "genotype-called-null.csv",
        "'null' in 139 rows, which was read as missing",
        "GSTM1=present",
        1.1206432
    )]
    public async Task The_advised_fit_gives_the_hazard_ratio_of_R(
        string file,
        string doubt,
        string term,
        double expected
    )
    {
        var result = await FollowAdviceAsync(file, Usual, doubt);
        Assert.Equal(expected, CoxRatio(result, term), tolerance: 1e-6);
    }

    [Theory]
    [InlineData(
        "start-stop-rows.csv",
        "--time tstop --event status --covariates age,sex,x",
        "487 rows are of 200 people",
        "5",
        0.4249661
    )]
    [InlineData(
        "cnsr-with-reasons.csv",
        "--time time --event CNSR --censored 1",
        "'2', '3' count as risks",
        "8",
        0.6547537
    )]
    public async Task The_advised_fit_gives_the_Kaplan_Meier_risk_of_R(
        string file,
        string options,
        string doubt,
        string time,
        double expected
    )
    {
        await FollowAdviceAsync(file, options, doubt);
        var wholeCohort = Read("out", "curves.csv")
            .Split('\n')
            .Where(line =>
                line.StartsWith("by,", StringComparison.Ordinal)
                || line.StartsWith("(cohort)", StringComparison.Ordinal)
            );
        var row = FittedFolder.Rows(string.Join('\n', wholeCohort)).First(row => row["time"] == time);
        Assert.Equal(expected, 1 - FittedFolder.Number(row["kaplan_meier"]), tolerance: 1e-6);
    }

    [Fact]
    public async Task A_column_for_each_cause_becomes_a_risk_for_each()
    {
        var result = await FollowAdviceAsync(
            "one-indicator-per-cause.csv",
            "--time time --event relapse",
            "--event relapse,death"
        );
        Assert.Equal(["relapse", "death"], result.Data.Risks);
        Assert.Equal([119, 50], result.Data.Events);
    }

    [Fact]
    public async Task Dates_among_the_times_are_named_and_the_curves_end_without_them()
    {
        var result = await FollowAdviceAsync(
            "two-date-serials-among-times.csv",
            Usual,
            "41870 in 1 row, 42511 in 1 row"
        );
        Assert.Equal(4341, result.Data.LastTime);
    }

    [Fact]
    public async Task Being_alive_with_disease_is_no_risk()
    {
        var result = await FollowAdviceAsync(
            "alive-with-disease.csv",
            Usual,
            "'Alive with disease'.*reason for censoring"
        );
        Assert.DoesNotContain("Alive with disease", result.Data.Risks);
    }

    [Theory]
    [InlineData(
        "comment-rows-above-header.txt",
        "--time OS_MONTHS --event OS_STATUS --censored 0:LIVING",
        "header is on line 5",
        300
    )]
    [InlineData("constant-remarks-column.csv", "--time years --event outcome", "'Remarks' is not used", 120)]
    [InlineData("strict-open-xml.xlsx", "--time time --event event", "no doubts", 400)]
    [InlineData("rows-hidden-by-libreoffice.xlsx", "--time time --event event", "hides or filters out 133 rows", 400)]
    public async Task Every_row_is_read(string file, string options, string notice, int rows)
    {
        var result = await FollowAdviceAsync(file, options, notice);
        Assert.Equal(rows, result.Data.RowsUsed);
    }

    [Theory]
    [InlineData(
        "time-only-for-the-dead.csv",
        "--time days_to_death --event vital_status",
        "All 131 rows with outcome 'Alive' are left out"
    )]
    [InlineData("age-with-the-word-years.csv", Usual, "numbers with a unit")]
    [InlineData("error-cells-in-the-outcome.xlsx", "--time time --event event --censored NA", "'#REF!' on row 8")]
    [InlineData("dead-flag-as-default-covariate.csv", $"{Usual} --covariates x,dead", "'dead' repeats the outcome")]
    public async Task What_no_fit_can_survive_is_refused(string file, string options, string cause)
    {
        await AssertRefusedAsync(cause, ["check", Table(file), .. options.Split(' ')]);
        await AssertRefusedAsync(cause, ["fit", Table(file), .. options.Split(' '), "--out", Scratch["out"]]);
    }

    [Fact]
    public async Task Rows_without_time_at_risk_are_left_out_as_in_R()
    {
        var result = await FitAsync("entry-equals-exit.csv", $"--time age_out --entry age_in --event status {OneCell}");
        Assert.Equal(47, result.Data.RowsNotAtRisk);
        Assert.Contains(result.Warnings, warning => warning.Code == "no-time-at-risk");
        Assert.Equal(1.735835, CoxRatio(result, "x"), tolerance: 1e-6);
    }

    [Fact]
    public async Task Curves_that_would_start_on_a_handful_start_later_as_advised()
    {
        var result = await FollowAdviceAsync(
            "entry-equals-exit.csv",
            "--time age_out --entry age_in --event status",
            "at most 5 people.*--from 53"
        );
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "thin-start");
        Assert.Equal("53", Read("out", "curves.csv").Split('\n')[1].Split(',')[3]);
    }

    [Fact]
    public async Task Events_at_time_zero_make_no_class()
    {
        var result = await FitAsync(
            "completed-months-with-zeros.csv",
            "--time months --event status --classes 1-2 --knots 2,4 --restarts 3"
        );
        Assert.Equal(1, result.Best.Classes);
        var x = result.Best.Coefficients.First(slope => slope is { Risk: "1", Term: "x" });
        Assert.Equal(1.68, x.HazardRatio!.Value, tolerance: 0.02);
    }

    [Fact]
    public async Task A_doubt_stays_with_the_result_and_qualifies_the_classes_that_it_caused()
    {
        var result = await FitAsync(
            "time-9999-warning-not-in-report.csv",
            $"{Usual} --classes 1-2 --knots 1 --restarts 5"
        );
        Assert.Equal(2, result.Best.Classes);
        Assert.Contains(result.Warnings, warning => warning.Code == "missing-code");
        var report = Read("out", "report.html");
        Assert.Contains("9999 in 5 rows", report);
        Assert.Contains("a mistake in the table could have caused them", report);
        Assert.DoesNotContain("is strong", report);
        Assert.DoesNotContain("classes are supported", report);
    }

    [Fact]
    public async Task Both_tables_have_beta_on_both_scales()
    {
        // R gives these for one year of age, and the standard deviation with divisor N is this.
        const double Beta = -0.006993496;
        const double Se = 0.009362995;
        const double Sd = 8.210127511;
        await FitAsync("beta-on-two-scales.csv", $"{Usual} {OneCell}");

        var cox = FittedFolder.Rows(Read("out", "classical.csv")).First(row => row["term"] == "age");
        double[] expected = [Beta, Beta, Se, Beta * Sd, Se * Sd];
        string[] columns = ["beta", "beta_per_unit", "se_per_unit", "beta_per_sd", "se_per_sd"];
        Assert.Equal(expected, columns.Select(column => FittedFolder.Number(cox[column])), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );

        var own = FittedFolder.Rows(Read("out", "coefficients.csv")).First(row => row["term"] == "age");
        Assert.Equal(own["beta"], own["beta_per_sd"]);
        Assert.Equal(own["se"], own["se_per_sd"]);
        Assert.Equal(FittedFolder.Number(own["beta"]) / Sd, FittedFolder.Number(own["beta_per_unit"]), tolerance: 1e-8);
        Assert.Equal(FittedFolder.Number(own["se"]) / Sd, FittedFolder.Number(own["se_per_unit"]), tolerance: 1e-8);
    }

    [Fact]
    public async Task The_end_of_follow_up_is_scored_like_the_moment_before_it()
    {
        // The table has no time between these two.
        const string File = "follow-up-cut-at-five-years.csv";
        await FitAsync(File, $"{Usual} {OneCell}");
        await SucceedAsync("validate", Scratch["out"], Table(File), "--times", "4.9999999,5", "--folds", "3");
        var scores = JsonNode.Parse(Read("out", "validation.json"))!["scores"]!.AsArray();
        var isAtEnd = scores.ToLookup(score => (double)score!["time"]! == 5);
        Assert.NotEmpty(isAtEnd[true]);
        Assert.Equal(Numbers(isAtEnd[false]), Numbers(isAtEnd[true]), (a, b) => Math.Abs(a - b) < 1e-5);

        static IEnumerable<double> Numbers(IEnumerable<JsonNode?> scores) =>
            scores.SelectMany(score => new[] { (double)score!["model"]!["brier"]!, (double)score["model"]!["auc"]! });
    }

    [Fact]
    public async Task Check_says_what_became_of_every_column()
    {
        var ending = await SucceedAsync(
            "check",
            Table("start-stop-rows.csv"),
            "--time",
            "tstop",
            "--event",
            "status",
            "--exclude",
            "x"
        );
        Assert.Matches(@"age +covariate, numbers from 40 to 86", ending.Output);
        Assert.Matches(@"sex +covariate, a factor of 2 levels", ending.Output);
        Assert.Matches(@"id +left out: it looks like an identifier", ending.Output);
        Assert.Matches(@"x +.*--exclude", ending.Output);
    }

    private static string Table(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "mistakes", name);

    private static double CoxRatio(AnalysisResult result, string term) =>
        result.Classical!.Cox.First(coefficient => coefficient.Term == term).HazardRatio!.Value;

    private async Task<AnalysisResult> FitAsync(string file, string options)
    {
        await SucceedAsync(["fit", Table(file), .. options.Split(' '), "--out", Scratch["out"]]);
        return ResultJson.Read(Scratch["out"]);
    }

    /// <summary>Runs check, which must voice the doubt, and then the command that it prints last.</summary>
    private async Task<AnalysisResult> FollowAdviceAsync(string file, string options, string doubt)
    {
        var check = await SucceedAsync(["check", Table(file), .. options.Split(' ')]);
        Assert.Matches(doubt, check.Output);

        var advised = System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(
            check.Output.TrimEnd().Split('\n')[^1]
        );
        await SucceedAsync([.. advised.Skip(1), .. OneCell.Split(' '), "--out", Scratch["out"]]);
        return ResultJson.Read(Scratch["out"]);
    }
}
