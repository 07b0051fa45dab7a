using System.Globalization;
using System.Text.Json;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Classical;

/// <summary>The classical methods against R's survival 3.5-3 and cmprsk 2.2-11 on the public cohorts.</summary>
public sealed class PublicClassicalTests
{
    [Theory]
    [InlineData("table1_a")]
    [InlineData("table1_b")]
    [InlineData("table1_c")]
    [InlineData("one_class_falling_hazard")]
    [InlineData("mgus2")]
    [InlineData("pbc")]
    [InlineData("bmt")]
    public void Every_method_equals_R(string name)
    {
        var (cohort, expected) = (Read(name), PublicData.Expected(name));
        var efron = ClassicalResult.Fit(cohort, Ties.Efron, Cores.One).Result;
        AssertFit(expected.GetProperty("cox_efron"), efron.Cox, 1e-6);
        AssertFit(
            expected.GetProperty("cox_breslow"),
            ClassicalResult.Fit(cohort, Ties.Breslow, Cores.One).Result.Cox,
            1e-6
        );
        AssertFit(expected.GetProperty("fine_gray"), efron.FineGray, 1e-3);
        Assert.Empty(efron.Warnings());

        var (table, times) = (
            new LifeTable(cohort, [.. Enumerable.Range(0, cohort.Rows)]),
            expected.GetProperty("at_times").Numbers()
        );
        AssertClose(
            expected.GetProperty("kaplan_meier").Numbers(),
            times.Select(time => table.KaplanMeier(0, time).Value)
        );
        AssertClose(
            expected.GetProperty("aalen_johansen").Numbers(),
            times.Select(time => table.AalenJohansen(0, time))
        );
    }

    [Fact]
    public void Delayed_entry_on_the_nickel_refiners_equals_R()
    {
        var cohort = Read("nickel");
        var (breslow, fits) = ClassicalResult.Fit(cohort, Ties.Breslow, Cores.One);
        AssertClose([0.0794218960953, -0.0015147067527, 0.0187752621707, 0.0129510910171], Numbers(breslow));
        AssertClose(
            [0.0794263129957, -0.0015095761272, 0.0187749595772, 0.0129509674264],
            Numbers(ClassicalResult.Fit(cohort, Ties.Efron, Cores.One).Result)
        );

        var table = new LifeTable(cohort, [.. Enumerable.Range(0, cohort.Rows)]);
        double[] ages = [50, 60, 70, 80];
        AssertClose(
            [0.03621501222, 0.14087754276, 0.27510104351, 0.38710015806],
            ages.Select(fits[0].BaseCumulativeHazardAt)
        );
        AssertClose(
            [0.96649063109, 0.86703200306, 0.75683118639, 0.67754666605],
            ages.Select(age => table.KaplanMeier(0, age).Value)
        );
        AssertClose(
            [0.94789209518, 0.83671022404, 0.71890449173, 0.62758168915],
            ages.Select(age => table.KaplanMeier(0, age).Low)
        );
        AssertClose(
            [0.98545408779, 0.89845262163, 0.79675875069, 0.73148960943],
            ages.Select(age => table.KaplanMeier(0, age).High)
        );
        AssertClose(
            [0.031696585472, 0.116558412733, 0.188727142784, 0.212288289647],
            ages.Select(age => table.AalenJohansen(0, age))
        );

        static double[] Numbers(ClassicalResult one) =>
            [one.Cox[0].Beta!.Value, one.Cox[1].Beta!.Value, one.Cox[0].Se!.Value, one.Cox[1].Se!.Value];
    }

    private static void AssertFit(JsonElement expected, IEnumerable<ClassicalCoefficient> all, double errorTolerance)
    {
        var first = all.Where(one => one.Risk == "1").ToList();
        AssertClose(expected.GetProperty("beta").Numbers(), first.Select(one => one.Beta!.Value));
        AssertClose(expected.GetProperty("se").Numbers(), first.Select(one => one.Se!.Value), errorTolerance);
    }

    private static void AssertClose(double[] expected, IEnumerable<double> actual, double tolerance = 1e-6) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < tolerance);

    private static Cohort Read(string name)
    {
        var lines = File.ReadAllLines(PublicData.File($"{name}.csv")).Select(line => line.Split(',')).ToList();
        string[] names = [.. lines[0].Except(["entry", "time", "event"])];
        var outcome = Array.ConvertAll(Column("event"), value => (int)value);
        return Cohort.FromRaw(
            Column("time"),
            outcome,
            [.. names.Select(Column)],
            [.. Enumerable.Range(1, outcome.Max()).Select(r => $"{r}")],
            names,
            lines[0].Contains("entry") ? Column("entry") : null
        );

        double[] Column(string column) =>
            [
                .. lines
                    .Skip(1)
                    .Where(row => !row.Contains("NA"))
                    .Select(row => double.Parse(row[lines[0].IndexOf(column)], CultureInfo.InvariantCulture)),
            ];
    }
}
