using System.Text.Json;
using static Hicr.Cli.Tests.Curves.FittedFolder;

namespace Hicr.Cli.Tests.Designs;

/// <summary>
/// The classical methods in each design, against R's survival and mice. Fixtures/designs/make.R made the values.
/// </summary>
public sealed class ReferenceDesignTests : CommandTest
{
    private static readonly string Fixtures = Path.Combine(AppContext.BaseDirectory, "Fixtures", "designs");

    [Theory]
    [InlineData("intervals", "intervals.csv", "time", "--id id --entry start")]
    [InlineData("strata", "cohort.csv", "time", "--strata centre")]
    [InlineData("weights", "cohort.csv", "time", "--weights w")]
    [InlineData("weights-breslow", "cohort.csv", "time", "--weights w --ties breslow")]
    [InlineData("all", "intervals.csv", "time", "--id id --entry start --strata centre --weights w")]
    [InlineData("fine-gray", "cohort.csv", "exact", "--strata centre")]
    [InlineData("imputed", "imputed.csv", "time", "--imputation .imp")]
    public async Task Cox_and_the_other_classical_methods_equal_Rs(
        string design,
        string table,
        string time,
        string options
    )
    {
        var arguments =
            $"--time {time} --event event --covariates age,dose --classes 1 --knots 0 --shapes none {options}";
        await SucceedAsync(["fit", Path.Combine(Fixtures, table), "--out", Scratch["out"], .. arguments.Split(' ')]);

        var expectations = Rows(File.ReadAllText(Path.Combine(Fixtures, "expected.csv")))
            .FindAll(row => row["case"] == design);
        Assert.NotEmpty(expectations);
        Assert.All(expectations, expected =>
        {
            var value = Number(expected["value"]);
            Assert.Equal(value, Find(expected["file"], expected["row"], expected["column"]), 1e-6 * Math.Abs(value));
        });
    }

    /// <summary>
    /// A number of the output. A row of a CSV file is named by some of its cells, as in risk=1;term=age.
    /// </summary>
    private double Find(string file, string rowName, string column)
    {
        if (file == "result.json")
        {
            var tests = JsonElement.Parse(Read("out")).GetProperty("classical").GetProperty("proportional_hazards");
            return tests
                .EnumerateArray()
                .First(test => test.GetProperty("term").GetString() == rowName)
                .GetProperty(column)
                .GetDouble();
        }

        var cells = Array.ConvertAll(rowName.Split(';'), cell => cell.Split('='));
        return Number(Rows(Read("out", file)).Single(row => cells.All(cell => row[cell[0]] == cell[1]))[column]);
    }
}
