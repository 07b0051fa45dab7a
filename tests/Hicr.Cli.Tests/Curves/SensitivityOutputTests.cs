using Hicr.Testing;
using static Hicr.Cli.Tests.Curves.FittedFolder;

namespace Hicr.Cli.Tests.Curves;

/// <summary>sensitivity.csv, its section of the report, and --tau.</summary>
public sealed class SensitivityOutputTests : CommandTest
{
    private const string OneCell = "--classes 1 --knots 0 --baseline even";

    [Fact]
    public async Task The_curves_are_those_of_an_independent_program_and_lie_within_the_bounds()
    {
        var options = "--classes 2 --knots 2 --baseline quantile --restarts 4 --tau -0.25,0.25,0.5,0.8";
        await SucceedAsync(Fit(ReferenceData.CsvPath("table1_b"), "out", options));
        var rows = Rows(Read("out", "sensitivity.csv"));

        // From NumPy, at its own optimum of this cell: risk 1 at times 2 and 30, and then risk 2.
        Dictionary<string, double[]> expected = new()
        {
            ["-0.25"] = [0.807024, 0.420154, 0.732345, 0.213714],
            ["0.25"] = [0.750514, 0.304250, 0.700606, 0.170270],
            ["0.5"] = [0.717234, 0.242027, 0.672161, 0.157098],
            ["0.8"] = [0.666660, 0.172370, 0.635366, 0.141414],
        };
        foreach (var (tau, values) in expected)
        {
            var chosen = rows.Where(row => row["by"] == "(cohort)" && row["tau"] == tau && row["time"] is "2" or "30");
            Assert.Equal(values, chosen.Select(Survival), (x, y) => Math.Abs(x - y) < 2e-4);
        }

        foreach (var row in rows)
        {
            Assert.InRange(Survival(row), Number(row["worst_case"]) - 1e-9, Number(row["best_case"]) + 1e-9);
            Assert.InRange(Survival(row), Number(row["low"]), Number(row["high"]));
        }

        var withoutTie = rows.Where(row => row["tau"] == "0");
        var curves = Rows(Read("out", "curves.csv")).Where(row => row["by"] != "(class)");
        Assert.Equal(curves.Select(Survival), withoutTie.Select(Survival));
    }

    [Fact]
    public async Task The_report_names_the_tie_at_which_two_groups_change_places()
    {
        // The covariate raises the competing hazard much, and lowers the primary one a little.
        var design = """
            { "risks": [{ "rate": 0.05 }, { "rate": 0.05 }], "end_of_trial": 20,
              "classes": [{ "weight": 1, "beta": [[-0.15], [1]] }] }
            """;
        var data = await SimulateAsync(2000, design: Scratch.Write("design.json", design));
        await SucceedAsync(Fit(data, "out", OneCell));
        var report = Read("out", "report.html");
        Assert.Contains("With a tie of τ = 0.25, which fits the data just as well", report);

        var time = report.Split("At time = ")[1].Split(' ')[0];
        var tipping = Number(report.Split("Their order would reverse at τ = ")[1].Split(".<")[0]);
        await SucceedAsync(Fit(data, "out", $"{OneCell} --tau {tipping - 0.01:0.00},{tipping}"));
        var rows = Rows(Read("out", "sensitivity.csv")).FindAll(row => row["risk"] == "1" && row["time"] == time);
        var lower = rows.Where(row => row["group"].StartsWith("lower", StringComparison.Ordinal));
        var upper = rows.Where(row => row["group"].StartsWith("upper", StringComparison.Ordinal));
        Assert.Equal([true, true, false], lower.Zip(upper, (first, last) => Survival(first) < Survival(last)));
    }

    [Theory]
    [InlineData("table1-a", "", false)]
    [InlineData("table1-b", "--model gamma-frailty --restarts 1", true)]
    public async Task Where_no_tie_can_be_assumed_only_the_bounds_are_given(
        string design,
        string model,
        bool hasSection
    )
    {
        await SucceedAsync(Fit(await SimulateAsync(200, design: design), "out", $"{OneCell} {model}".TrimEnd()));

        Assert.Equal(["0"], Rows(Read("out", "sensitivity.csv")).Select(row => row["tau"]).Distinct());
        var report = Read("out", "report.html");
        Assert.Equal(hasSection, report.Contains("only in a model with classes", StringComparison.Ordinal));
        Assert.DoesNotContain("With a tie of", report);
    }

    [Theory]
    [InlineData("0.9", "of a size from 0.01 to 0.8")]
    [InlineData("0.001", "of a size from 0.01 to 0.8")]
    [InlineData("NaN", "of a size from 0.01 to 0.8")]
    [InlineData("strong", "not 'strong'")]
    public async Task A_tie_that_cannot_be_computed_is_refused_before_any_work(string tau, string cause)
    {
        await AssertRefusedAsync(cause, Fit(await SimulateAsync(200), "out", $"--tau {tau}"));
        Assert.False(Directory.Exists(Scratch["out"]));
    }

    private static double Survival(Dictionary<string, string> row) => Number(row["decontaminated_survival"]);
}
