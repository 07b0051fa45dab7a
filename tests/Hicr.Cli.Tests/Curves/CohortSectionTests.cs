using System.Xml.Linq;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using static Hicr.Cli.Tests.Curves.FittedFolder;

namespace Hicr.Cli.Tests.Curves;

/// <summary>The flow of rows, the cohort's characteristics and the numbers at risk, against algebra.</summary>
public sealed class CohortSectionTests(FittedFolder fit) : CommandTest, IClassFixture<FittedFolder>
{
    private const string OneModel = "--classes 1 --knots 0 --baseline even --shapes none";

    /// <summary>
    /// Person i of 24 leaves at time i, aged 40 + (7i mod 24), with outcome i mod 3, and in stage "high" from 19 on.
    /// </summary>
    private string RegularCohort()
    {
        var rows = Enumerable.Range(1, 24).Select(i => $"{i},{i % 3},{40 + i * 7 % 24},{(i > 18 ? "high" : "low")}");
        return Scratch.Write("regular.csv", $"time,event,age,stage\n{string.Join('\n', rows)}\n5,1,,low\n");
    }

    [Fact]
    public async Task The_tables_count_rows_and_describe_each_outcome()
    {
        await SucceedAsync(
            Fit(RegularCohort(), "out", $"{OneModel} --covariates age,stage --levels stage=low,stage=high")
        );
        var report = Read("out", "report.html");

        Assert.Equal(
            ["read | 25", "left out | 1", "age missing | 1"],
            ReportText.Table(report, "Rows used and left out")[1..4]
        );

        // Everybody's ages are 40 to 63, and each outcome has every third: SD √(n(n + 1)/12) times the step.
        Assert.Equal(
            [
                "| everybody | risk 1 | risk 2 | censored",
                "people, n (%) | 24 (100.0) | 8 (33.3) | 8 (33.3) | 8 (33.3)",
                "age, mean (SD) | 51.5 (7.1) | 51.5 (7.3) | 52.5 (7.3) | 50.5 (7.3)",
                "stage, n (%)",
                "low | 18 (75.0) | 6 (75.0) | 6 (75.0) | 6 (75.0)",
                "high | 6 (25.0) | 2 (25.0) | 2 (25.0) | 2 (25.0)",
                "follow-up, median (IQR) | 12.5 (6.5–18.5) | 11.5 (5.5–17.5) | 12.5 (6.5–18.5) | 13.5 (7.5–19.5)",
            ],
            ReportText.Table(report, "The cohort at entry, overall")
        );
    }

    [Fact]
    public async Task Curves_stop_at_the_last_ten_people_and_have_the_numbers_at_risk_under_them()
    {
        await SucceedAsync(Fit(RegularCohort(), "out", $"{OneModel} --covariates age --by stage"));

        var panels = XElement.Parse(Read("out", "figures/survival.svg")).Descendants().Where(IsAtRiskRow).ToList();

        // Ten people reach time 15, so the axis has the times 0, 5, 10 and 15.
        Assert.Equal(["24 20 15 10", "6 6 6 6", "18 14 9 4"], panels.Select(Numbers));

        // Ten of the low stage reach time 9, which is 60% of the axis.
        var xs = panels[2].Elements().Select(text => Number(text.Attribute("transform")!.Value.Split('(', ',')[1]));
        var ends = panels[2].Parent!.Descendants().Where(IsCurve).Select(LastX);
        Assert.Equal(double.Lerp(xs.First(), xs.Last(), 0.6), ends.Max(), tolerance: 0.01);

        static bool IsAtRiskRow(XElement element) => element.Attribute("class")?.Value == "at-risk";
        static string Numbers(XElement row) => string.Join(' ', row.Elements().Select(text => text.Value));
        static bool IsCurve(XElement element) => element.Attribute("shape-rendering")?.Value == "geometricPrecision";
        static double LastX(XElement line) => Number(line.Attribute("points")!.Value.Split(' ')[^1].Split(',')[0]);
    }

    [Fact]
    public async Task Follow_up_leaves_out_the_gaps()
    {
        // Person i of 9 is at risk for 1, away for 10, and at risk for i more.
        var rows = Enumerable.Range(1, 9).Select(i => $"{i},0,1,0\n{i},11,{11 + i},1");
        var data = Scratch.Write("gaps.csv", $"id,entry,time,event\n{string.Join('\n', rows)}");
        await SucceedAsync(Fit(data, "out", $"{OneModel} --id id --entry entry"));

        var table = ReportText.Table(Read("out", "report.html"), "The cohort at entry");
        Assert.StartsWith("follow-up, median (IQR) | 6.0 (4.0–8.0)", table[^1]);
    }

    [Fact]
    public void A_class_is_described_by_its_members_probabilities()
    {
        var inNorth = Rows(File.ReadAllText(fit.Data).ReplaceLineEndings("\n")).Select(row => row["site"] == "north");
        var inSecond = Rows(fit.Read("classes.csv")).Select(row => Number(row["p2"])).ToList();
        var count = inSecond.Zip(inNorth, (probability, isNorth) => isNorth ? probability : 0).Sum();

        var table = ReportText.Table(fit.Read("report.html"), "The cohort at entry, by class");

        var north = table.Single(row => row.StartsWith("north", StringComparison.Ordinal));
        Assert.EndsWith($"| {count:0} ({100 * count / inSecond.Sum():0.0})", north);
    }

    [Fact]
    public void Frequencies_count_and_sampling_weights_only_weigh()
    {
        double[] values = [0, 1, 4];
        var cohort = new Cohort([1, 2, 3], [1, 1, 1], [], ["1"], [], null)
        {
            Frequencies = [2, 1, 1],
            SamplingWeights = [1, 2, 4],
        };

        var everybody = new Subgroup(cohort, _ => 1);

        // The weights are 2, 2 and 4, so the mean is 18/8 and the mean square 66/8.
        Assert.Equal(4, everybody.People);
        Assert.Equal(1, everybody.Count([0, 0, 1]));
        Assert.Equal(2.25, everybody.Mean(values));
        Assert.Equal(Math.Sqrt((8.25 - 2.25 * 2.25) * 4 / 3), everybody.StandardDeviation(values, [0, 1, 16]), 1e-12);
        Assert.Equal([0.5, 2.5, 4], everybody.Quartiles(values));
    }
}
