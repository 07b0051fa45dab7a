using System.Text.Json;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Models.Mixtures;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Testing;

namespace Hicr.Cli.Tests;

/// <summary>The latent class model against an independent implementation in NumPy.</summary>
public sealed class ReferenceFitTests : CommandTest
{
    public static TheoryData<string> Cohorts =>
        ["table1_a", "table1_b", "table1_c", "one_class_falling_hazard", "mgus2", "pbc", "bmt"];

    [Theory]
    [MemberData(nameof(Cohorts))]
    public void Psi_and_error_bars_match_at_the_given_parameters(string name)
    {
        var options = new ReadOptions { Time = "time", Event = "event" };
        var workspace = new Workspace(DatasetReader.Read(ReferenceData.CsvPath(name), options).Cohort);
        foreach (var baseline in Enum.GetValues<Baseline>())
        {
            var expected = ReferenceData.Expected(name).GetProperty($"two_classes_two_knots_{Names.Spell(baseline)}");
            var objective = workspace.ObjectiveOf(new Cell("latent-class", baseline, 2, 2), Prior.Gaussian);
            var point = ReadPoint(expected, (MixtureModel)objective.Model);

            AssertLikelihood(expected, objective, point);
            MoveTinyRatesToZero(objective, point);
            AssertErrorBars(expected, objective, point, ErrorMethod.Gradient);
            AssertErrorBars(expected, objective, point, ErrorMethod.Psi);
        }
    }

    [Theory]
    [MemberData(nameof(Cohorts))]
    public async Task Every_cell_reaches_its_best_known_Psi_and_the_right_model_wins(string name)
    {
        const string Grid = "--classes 1-3 --knots 2,4";
        await SucceedAsync(Fit(ReferenceData.CsvPath(name), "out", Grid));
        var raced = ResultJson.Read(Scratch["out"]);
        await SucceedAsync(Fit(ReferenceData.CsvPath(name), "out", $"{Grid} --restarts 20"));
        var result = ResultJson.Read(Scratch["out"]);

        // Without --restarts, only the cells near the winner are promised.
        Assert.Equal(result.Best.Psi, raced.Best.Psi, 0.02);
        foreach (var near in result.Grid.Where(row => row.Psi < result.Best.Psi + 10))
            Assert.Equal(near.Psi, raced.Grid.Single(near.IsSameFit).Psi, 0.02);

        foreach (var known in ReferenceData.Expected(name).GetProperty("best_known_psi").EnumerateArray())
        {
            var row = result.Grid.Single(row =>
                Names.Spell(row.Baseline) == known.GetProperty("baseline").GetString()
                && row.Classes == known.GetProperty("classes").GetInt32()
                && row.Knots == known.GetProperty("knots").GetInt32()
            );
            Assert.InRange(row.Psi, 0, known.GetProperty("psi").GetDouble() + 0.02);
        }

        if (name.StartsWith("table1", StringComparison.Ordinal))
            Truth.AssertTableOne(name.Replace('_', '-'), result);
        else if (name is "bmt" or "one_class_falling_hazard")
            Assert.Equal(1, result.Best.Classes);
    }

    [Fact]
    public async Task The_papers_own_search_recovers_cohort_B()
    {
        var data = ReferenceData.CsvPath("table1_b");
        await SucceedAsync(Fit(data, "out", "--paper --knots 1 --classes 1-3 --restarts 2"));
        Truth.AssertTableOne("table1-b", ResultJson.Read(Scratch["out"]));
    }

    private static double[] ReadPoint(JsonElement fit, MixtureModel model)
    {
        var weights = fit.GetProperty("weights").Numbers();
        var rates = fit.GetProperty("xi").Table();
        var classes = new ClassProfile[weights.Length];
        for (var l = 0; l < classes.Length; l++)
            classes[l] = new ClassProfile([Math.Log(weights[l])], fit.GetProperty("beta")[l].Table(), rates, Gamma: []);
        return model.Pack(classes);
    }

    private static void AssertLikelihood(JsonElement expected, PsiObjective objective, double[] point)
    {
        var psi = objective.Evaluate(point, []);
        Assert.Equal(expected.GetProperty("psi").GetDouble(), psi, 1e-4);
        Assert.Equal(expected.GetProperty("log_likelihood").GetDouble(), objective.Penalty(point) - psi, 1e-4);

        var expectedByRow = expected.GetProperty("first_rows_class_probabilities").Table();
        var firstClass = objective.ClassProbabilities(point)[0];
        for (var row = 0; row < expectedByRow.Length; row++)
            Assert.Equal(expectedByRow[row][0], firstClass[row], 1e-6);
    }

    /// <summary>The other program only nears the bound ξ = 0, where a fit of ours ends on it.</summary>
    private static void MoveTinyRatesToZero(PsiObjective objective, double[] point)
    {
        for (var i = objective.Model.Layout.FirstRate; i < point.Length; i++)
        {
            if (point[i] < 0.01 * objective.Scales[i])
                point[i] = 0;
        }
    }

    private static void AssertErrorBars(
        JsonElement expected,
        PsiObjective objective,
        double[] point,
        ErrorMethod method
    )
    {
        var probes = Probes.Run(objective, point, method, 0, point.Length);
        var curvature = Probes.Curvature(method, probes, point.Length);
        var covariance = ParameterCovariance.FromCurvature(curvature, i => point[i] == 0)!;

        // The first class's frailties are fixed at 0: they have no error, and no place in the point.
        var errors = expected
            .GetProperty("beta_se")
            .EnumerateArray()
            .SelectMany(latentClass => latentClass.Table())
            .SelectMany(risk => risk)
            .Where(error => error > 0);
        Assert.All(errors, (error, i) => Assert.Equal(error, covariance.StandardError(i), 0.02 * error));
    }
}
