using System.Diagnostics;
using Hicr.Engine.Analyses.Results;
using Hicr.Files.Json;
using Hicr.Testing;

namespace Hicr.Cli.Tests;

/// <summary>
/// Tables as people save them, and the cohorts that break survival programs, from the command line to the result.
/// </summary>
public sealed class InputTests : CommandTest
{
    private const string Constant = "--classes 1 --knots 0 --restarts 1";
    private const string Small = "--classes 1-2 --knots 1 --restarts 2";

    // With no covariates, a constant hazard is the number of events over the time at risk. Those at 0 make a jump.
    [Theory]
    [InlineData("0,1 0,2 0,0 2,1 2,2 6,0 10,1", "", new[] { 2 / 20.0, 1 / 20.0 })]
    [InlineData("1,1 3,0 4,1", "", new[] { 2 / 8.0 })]
    [InlineData("1,0 3,1 4,0", "", new[] { 1 / 8.0 })]
    [InlineData("1,1 2,1 3,2 4,1", "--censored none --primary 2", new[] { 1 / 10.0, 3 / 10.0 })]
    [InlineData("5,1,2 5,0,4 5,1,1", "--entry entry", new[] { 2 / 8.0 })]
    public async Task Time_zero_ties_a_single_risk_a_single_event_and_entry_give_events_over_time_at_risk(
        string rows,
        string options,
        double[] rates
    )
    {
        var header = options.Contains("entry") ? "time,event,entry" : "time,event";
        var data = Scratch.Write("odd.csv", $"{header}\n{rows.Replace(' ', '\n')}\n");
        var (result, _) = await FitAsync(data, $"{Constant} {options}");

        var fittedRates = result.Best.BaseHazards.Select(hazard => hazard.Xi[0]);
        Assert.Equal(rates, fittedRates, (expected, actual) => Math.Abs(expected - actual) < 1e-5);
    }

    [Fact]
    public async Task Dates_give_the_fit_and_the_classes_of_the_days_between_them()
    {
        var first = new DateOnly(2001, 3, 1);
        var inDays = Scratch.Write("days.csv", Table("time,event", i => $"{Days(i)},{i % 3}"));
        var inDates = Scratch.Write(
            "dates.csv",
            Table("from,time,event", i =>
                $"{first.AddDays(i):yyyy-MM-dd},{first.AddDays(i + Days(i)):d.M.yyyy},{i % 3}"
            )
        );
        await SucceedAsync(Fit(inDays, "days", Small));
        await SucceedAsync(Fit(inDates, "dates", $"{Small} --origin from --unit days"));

        Assert.Equal(Read("days", "grid.csv"), Read("dates", "grid.csv"));
        Assert.Contains("\"unit\": \"days\"", Read("dates"));
        var classified = await SucceedAsync("classify", Scratch["dates"], inDates);
        Assert.Equal((await SucceedAsync("classify", Scratch["days"], inDays)).Output, classified.Output);

        static int Days(int i) => 1 + i * i % 701;

        static string Table(string header, Func<int, string> row) =>
            string.Join('\n', Enumerable.Range(0, 200).Select(row).Prepend(header));
    }

    [Fact]
    public async Task A_risk_with_one_event_a_level_with_none_and_time_zero_are_fitted_with_warnings()
    {
        var data = Write("time,event,group", Row);
        var (result, ending) = await FitAsync(data, Small);
        Assert.All(result.Grid, row => Assert.True(row.Converged && double.IsFinite(row.Psi)));
        Assert.Contains("no event of risk '1' among people with group=rare", ending.Error);
        Assert.Contains("1 event(s) of risk '2'", ending.Error);
        var rareLevel = result.Best.Coefficients.First(slope => slope is { Risk: "1", Term: "group=rare" });
        Assert.InRange(rareLevel.HazardRatio!.Value, 0, 0.2);

        static string Row(int i)
        {
            var isRare = i % 10 == 5;
            var outcome = isRare || i % 4 == 3 ? 0 : 1;
            if (i == 1)
                outcome = 2;
            return $"{i * 7 % 40},{outcome},{(isRare ? "rare" : "common")}";
        }
    }

    [Fact]
    public async Task Classes_can_be_swept_with_a_single_risk_and_no_covariates()
    {
        var data = Write("time,event,x", i => $"{i * 7 % 40},{Math.Min(1, i % 3)},{i % 7}");
        var (result, ending) = await FitAsync(data, Small + " --covariates none");
        Assert.All(result.Grid, row => Assert.True(row.Converged && double.IsFinite(row.Psi)));
        Assert.Contains("Covariates: none.", ending.Output);
    }

    [Theory]
    [InlineData("time,event 5,1 5,0 5,1", "the same time, 5, in every row")]
    [InlineData("time,event 1,0 2,0", "no events")]
    [InlineData("time,event 1,1 2,2", "--censored 1")]
    [InlineData("time,event,a,b 1,1,5,2 2,0,3,3 3,0,4,9 4,0,1,1", "more parameters than events")]
    public async Task A_cohort_that_cannot_be_fitted_is_bad_input(string lines, string message)
    {
        var data = Scratch.Write("odd.csv", lines.Replace(' ', '\n'));
        await AssertRefusedAsync(message, Fit(data, "out", Small));
    }

    [Fact]
    public async Task The_options_reach_the_reader_and_users_text_stays_text()
    {
        string[] outcomes = ["\"Alive, well\"", "=death", "moved", "[red]relapse\u001b[2J"];
        var data = Write("who,time,event,@stage,dose", i =>
            $"secret{i},{i * 7 % 40 + 1},{outcomes[i % 4]},{i % 3 + 1},{(i == 0 ? -99 : i % 11)}"
        );
        const string Options = "--id who --categorical @stage --reference @stage=3 --missing -99 --by dose --by @stage";
        var fit = Fit(data, "out", $"{Constant} {Options}");
        var ending = await SucceedAsync([.. fit, "--censored", "\"Alive, well\",moved"]);

        Assert.Matches(
            @"(?s)Factor @stage: 1, 2 against the reference 3"
                + @".*Alive, well +censored +19"
                + @".*\[red\]relapse\\u001b\[2J +competing risk +20",
            ending.Output
        );
        Assert.Contains("Using 79 of 80 rows", ending.Error);
        Assert.DoesNotContain('\u001b', ending.Output + ending.Error);
        Assert.Contains("\n1,'=death,'@stage=1,", Read("out", "coefficients.csv"));
        Assert.StartsWith("row,class,p1,who\n1,,,secret0\n2,1,1,secret1\n", Read("out", "classes.csv"));
        Assert.DoesNotContain("secret", Read("out"));
    }

    [Fact]
    public async Task Another_dialect_on_standard_input_in_another_locale_gives_the_same_bytes()
    {
        var data = await SimulateAsync(100);
        await SucceedAsync(Fit(data, "clean", Constant));
        var clean = await File.ReadAllTextAsync(data, Token);
        var german = "Kohorte\r\n" + clean.Replace(',', ';').Replace('.', ',');

        var start = new ProcessStartInfo(HicrProcess.Program, Fit("-", "piped", Constant))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync(Token);
        var error = process.StandardError.ReadToEndAsync(Token);
        await process.StandardInput.WriteAsync(german);
        process.StandardInput.Close();
        await Task.WhenAll(output, error, process.WaitForExitAsync(Token));

        Assert.Contains("header is on line 2", await error);
        Assert.Equal(Read("clean"), Read("piped"));
    }

    // The counts are those of R's table() on the complete cases.
    [Theory]
    [InlineData(
        "transplant_as_saved_by_r",
        "--time futime --event event --primary death",
        815,
        "censored:76 death:66 ltx:618 withdraw:37",
        "age sex=m abo=AB abo=B abo=O year"
    )]
    [InlineData(
        "flchain",
        "--time time --event event",
        7874,
        "0:4562 1:509 2:676 3:777",
        "age male kappa lambda creatinine"
    )]
    public async Task Public_cohorts_run_as_they_are(
        string cohort,
        string options,
        int rows,
        string outcomes,
        string terms
    )
    {
        var allOptions = $"{options} --classes 1 --knots 1 --restarts 1".Split(' ');
        await SucceedAsync(["fit", ReferenceData.CsvPath(cohort), "--out", Scratch["out"], .. allOptions]);

        var result = ResultJson.Read(Scratch["out"]);
        Assert.Equal(rows, result.Data.RowsRead);
        Assert.Equal(outcomes.Split(' '), result.Data.Outcomes.Select(outcome => $"{outcome.Value}:{outcome.Rows}"));
        Assert.Equal(terms.Split(' '), result.Data.Covariates.Select(covariate => covariate.Name));
        Assert.True(result.Best.Converged);
    }

    /// <summary>Writes a table of 80 rows, each made from its number.</summary>
    private string Write(string header, Func<int, string> row) =>
        Scratch.Write("odd.csv", string.Join('\n', [header, .. Enumerable.Range(0, 80).Select(row)]));

    private async Task<(AnalysisResult Result, Ending Ending)> FitAsync(string data, string options)
    {
        var ending = await SucceedAsync(Fit(data, "out", options));
        Assert.DoesNotMatch("NaN|converge", ending.Output + ending.Error);
        return (ResultJson.Read(Scratch["out"]), ending);
    }
}
