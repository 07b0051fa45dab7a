using Hicr.Engine.Frame.Simulation;
using Hicr.Testing;
using static Hicr.Cli.Tests.Curves.FittedFolder;

namespace Hicr.Cli.Tests.Designs;

/// <summary>Each design has a table that must give just what a plainer one does.</summary>
public sealed class DesignIdentityTests : CommandTest
{
    private const string Grid = "--classes 1-2 --knots 2 --baseline quantile --restarts 3 --covariates z1,z2";

    private static readonly string[] Files =
    [
        "grid.csv",
        "shaped.csv",
        "coefficients.csv",
        "classical.csv",
        "curves.csv",
        "sensitivity.csv",
    ];

    // Few enough people that a band's width comes from all of them.
    private static readonly List<SimulatedPerson> People =
    [
        .. Simulator.Draw(PaperDesigns.Find("table1-b")! with { Rows = 250 }, 1),
    ];

    [Fact]
    public async Task Cutting_rows_in_two_changes_nothing()
    {
        string Row(int id, double start, double stop, int outcome) =>
            $"{id},{start},{stop},{outcome},{Covariates(People[id])}";
        var whole = People.Select((person, id) => Row(id, 0, person.Time, person.Outcome));
        var early = People.Select((person, id) => Row(id, 0, person.Time / 3, 0));
        var late = People.Select((person, id) => Row(id, person.Time / 3, person.Time, person.Outcome));

        await FitAsync("whole", "id,start,time,event,z1,z2", whole, "--id id --entry start");
        await FitAsync("cut", "id,start,time,event,z1,z2", late.Concat(early), "--id id --entry start");

        Assert.All([.. Files, "classes.csv"], file => Assert.Equal(Read("whole", file), Read("cut", file)));
    }

    [Fact]
    public async Task One_stratum_changes_nothing()
    {
        await FitAsync("plain", "time,event,z1,z2", People.Select(Row));
        await FitAsync(
            "stratum",
            "time,event,z1,z2,centre",
            People.Select(person => $"{Row(person)},only"),
            "--strata centre"
        );

        Assert.All(Files, file => Assert.Equal(Read("plain", file), Read("stratum", file)));
    }

    [Fact]
    public async Task Frequencies_equal_repeating_the_rows_in_the_fit_and_in_its_folds()
    {
        var counted = People.Take(120).Select((person, i) => (Row: Row(person), Count: i % 5)).ToList();
        await FitAsync(
            "repeated",
            "time,event,z1,z2",
            counted.SelectMany(row => Enumerable.Repeat(row.Row, row.Count))
        );
        await FitAsync(
            "counted",
            "time,event,z1,z2,n",
            counted.Select(row => $"{row.Row},{row.Count}"),
            "--frequency n"
        );
        AssertSameNumbers("repeated", "counted", Files);

        foreach (var name in new[] { "repeated", "counted" })
            await SucceedAsync("validate", Scratch[name], Scratch[$"{name}.csv"], "--times", "5", "--folds", "2");
        AssertSameNumbers("repeated", "counted", "validation.csv");
    }

    [Fact]
    public async Task Multiplying_all_weights_by_7_changes_nothing()
    {
        IEnumerable<string> Weighted(double factor) =>
            People.Select((person, i) => $"{Row(person)},{factor * (1 + i % 3)}");
        await FitAsync("once", "time,event,z1,z2,w", Weighted(1), "--weights w");
        await FitAsync("seven", "time,event,z1,z2,w", Weighted(7), "--weights w");

        AssertSameNumbers("once", "seven", Files);
    }

    [Fact]
    public async Task Identical_imputations_give_the_single_fit()
    {
        var copies = Enumerable.Range(1, 3).SelectMany(m => People.Select(person => $"{Row(person)},{m}"));
        await FitAsync("single", "time,event,z1,z2", People.Select(Row));
        await FitAsync("copies", "time,event,z1,z2,m", copies, "--imputation m");

        AssertSameNumbers("single", "copies", [.. Files, "classes.csv"]);
        Assert.All(Rows(Read("copies", "classical.csv")), row => Assert.Equal("0", row["fmi"]));
    }

    private static string Covariates(SimulatedPerson person) => $"{person.Covariates[0]},{person.Covariates[1]}";

    private static string Row(SimulatedPerson person) => $"{person.Time},{person.Outcome},{Covariates(person)}";

    private Task<Ending> FitAsync(string name, string header, IEnumerable<string> rows, string options = "")
    {
        var data = Scratch.Write($"{name}.csv", string.Join('\n', rows.Prepend(header)));
        return SucceedAsync(Fit(data, name, $"{Grid} {options}"));
    }

    /// <summary>Sums run in another order, so numbers agree only as far as optima are converged.</summary>
    private void AssertSameNumbers(string plain, string designed, params string[] files)
    {
        string[] ofSearchOrTable = ["restarts_at_best", "row"];
        foreach (var file in files)
        {
            var expected = Rows(Read(plain, file));
            var actual = Rows(Read(designed, file));
            Assert.Equal(expected.Count, actual.Count);
            foreach (var (wanted, found) in expected.Zip(actual))
            {
                foreach (
                    var column in wanted.Keys.Except(ofSearchOrTable).Where(column => wanted[column] != found[column])
                )
                {
                    var number = Number(wanted[column]);
                    var isClose = Math.Abs(number - Number(found[column])) <= 1e-4 * (1 + Math.Abs(number));
                    Assert.True(isClose, $"{file}, {column}: {wanted[column]} against {found[column]}");
                }
            }
        }
    }
}
