using System.Globalization;
using System.Text.Json;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Inference.Classical;

/// <summary>The classical methods against R's survival 3.5-3 and cmprsk 2.2-11.</summary>
public sealed class ReferenceClassicalTests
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
        var cohort = ReadCompleteCases(name);
        var expected = ReferenceData.Expected(name);

        var efron = ClassicalResult.Fit(cohort, Ties.Efron, Cores.One).Result;
        var breslow = ClassicalResult.Fit(cohort, Ties.Breslow, Cores.One).Result;
        AssertFit(expected.GetProperty("cox_efron"), efron.Cox, errorTolerance: 1e-6);
        AssertFit(expected.GetProperty("cox_breslow"), breslow.Cox, errorTolerance: 1e-6);
        AssertFit(expected.GetProperty("fine_gray"), efron.FineGray, errorTolerance: 1e-3);
        Assert.Empty(efron.Warnings());

        var table = new LifeTable(cohort, [.. Enumerable.Range(0, cohort.Rows)]);
        var times = expected.GetProperty("at_times").Numbers();
        var survival = times.Select(time => table.KaplanMeier(0, time).Value);
        var incidence = times.Select(time => table.AalenJohansen(0, time));
        AssertClose(expected.GetProperty("kaplan_meier").Numbers(), survival);
        AssertClose(expected.GetProperty("aalen_johansen").Numbers(), incidence);
    }

    [Fact]
    public void Delayed_entry_on_the_nickel_refiners_equals_R()
    {
        var cohort = ReadCompleteCases("nickel");
        var (breslow, coxFits) = ClassicalResult.Fit(cohort, Ties.Breslow, Cores.One);
        var efron = ClassicalResult.Fit(cohort, Ties.Efron, Cores.One).Result;
        AssertClose([0.0794218960953, -0.0015147067527, 0.0187752621707, 0.0129510910171], SlopesAndErrors(breslow));
        AssertClose([0.0794263129957, -0.0015095761272, 0.0187749595772, 0.0129509674264], SlopesAndErrors(efron));

        double[] ages = [50, 60, 70, 80];
        var table = new LifeTable(cohort, [.. Enumerable.Range(0, cohort.Rows)]);
        var cumulativeHazard = ages.Select(coxFits[0].BaseHazards[0].At);
        var survival = Array.ConvertAll(ages, age => table.KaplanMeier(0, age));
        var incidence = ages.Select(age => table.AalenJohansen(0, age));
        AssertClose([0.03621501222, 0.14087754276, 0.27510104351, 0.38710015806], cumulativeHazard);
        AssertClose([0.96649063109, 0.86703200306, 0.75683118639, 0.67754666605], survival.Select(at => at.Value));
        AssertClose([0.94789209518, 0.83671022404, 0.71890449173, 0.62758168915], survival.Select(at => at.Low));
        AssertClose([0.98545408779, 0.89845262163, 0.79675875069, 0.73148960943], survival.Select(at => at.High));
        AssertClose([0.031696585472, 0.116558412733, 0.188727142784, 0.212288289647], incidence);

        static double[] SlopesAndErrors(ClassicalResult fit) =>
            [fit.Cox[0].Beta!.Value, fit.Cox[1].Beta!.Value, fit.Cox[0].Se!.Value, fit.Cox[1].Se!.Value];
    }

    private static void AssertFit(JsonElement expected, IEnumerable<ClassicalCoefficient> all, double errorTolerance)
    {
        var primary = all.Where(slope => slope.Risk == "1").ToList();
        AssertClose(expected.GetProperty("beta").Numbers(), primary.Select(slope => slope.Beta!.Value));
        AssertClose(expected.GetProperty("se").Numbers(), primary.Select(slope => slope.Se!.Value), errorTolerance);
    }

    private static void AssertClose(double[] expected, IEnumerable<double> actual, double tolerance = 1e-6) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < tolerance);

    /// <summary>These tests see only the engine, which has no reader of tables.</summary>
    private static Cohort ReadCompleteCases(string name)
    {
        var lines = File.ReadAllLines(ReferenceData.CsvPath(name));
        var header = lines[0].Split(',');
        var rows = lines.Skip(1).Select(line => line.Split(',')).Where(row => !row.Contains("NA")).ToArray();

        string[] covariates = [.. header.Except(["entry", "time", "event"])];
        var outcomes = Array.ConvertAll(Column("event"), value => (int)value);
        string[] risks = [.. Enumerable.Range(1, outcomes.Max()).Select(risk => $"{risk}")];
        var entries = header.Contains("entry") ? Column("entry") : null;
        return Cohort.FromRaw(Column("time"), outcomes, [.. covariates.Select(Column)], risks, covariates, entries);

        double[] Column(string title)
        {
            var index = header.IndexOf(title);
            return Array.ConvertAll(rows, row => double.Parse(row[index], CultureInfo.InvariantCulture));
        }
    }
}
