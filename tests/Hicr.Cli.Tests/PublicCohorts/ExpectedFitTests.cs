using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Models.Mixtures;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Testing;

namespace Hicr.Cli.Tests.PublicCohorts;

/// <summary>Against an independent implementation of the latent class model.</summary>
public sealed class ExpectedFitTests : CommandTest
{
    public static TheoryData<string> Cohorts =>
        ["table1_a", "table1_b", "table1_c", "one_class_falling_hazard", "mgus2", "pbc", "bmt"];

    [Theory]
    [MemberData(nameof(Cohorts))]
    public void Psi_and_error_bars_match_at_the_given_parameters(string name)
    {
        var cohort = DatasetReader
            .Read(PublicData.File($"{name}.csv"), new ReadOptions { Time = "time", Event = "event" })
            .Cohort;
        foreach (var baseline in Enum.GetValues<Baseline>())
        {
            var expected = PublicData.Expected(name).GetProperty($"two_classes_two_knots_{Names.Spell(baseline)}");
            var cell = new Cell("latent-class", baseline, 2, 2);
            var objective = new Workspace(cohort).ObjectiveOf(cell, Prior.Gaussian);
            var (model, rates) = ((MixtureModel)objective.Model, expected.GetProperty("xi").Table());
            var point = model.Pack([
                .. expected
                    .GetProperty("weights")
                    .Numbers()
                    .Select(
                        (weight, l) =>
                            new ClassProfile([Math.Log(weight)], expected.GetProperty("beta")[l].Table(), rates)
                    ),
            ]);

            var psi = objective.Evaluate(point, []);
            Assert.Equal(expected.GetProperty("psi").GetDouble(), psi, 1e-4);
            Assert.Equal(expected.GetProperty("log_likelihood").GetDouble(), objective.Penalty(point) - psi, 1e-4);
            var firstClass = objective.ClassProbabilities(point)[0];
            Assert.All(expected.GetProperty("first_rows_class_probabilities").Table(), (row, i) =>
                Assert.Equal(row[0], firstClass[i], 1e-6)
            );

            // The other program only nears a bound, where a fit of ours ends on it.
            for (var i = model.Layout.FirstRate; i < point.Length; i++)
                point[i] = point[i] < 0.01 * objective.Scales[i] ? 0 : point[i];
            var errors = expected
                .GetProperty("beta_se")
                .EnumerateArray()
                .SelectMany(one => one.Table())
                .SelectMany(risk => risk)
                .Where(se => se > 0);
            foreach (var method in (ErrorMethod[])[ErrorMethod.Gradient, ErrorMethod.Psi])
            {
                var rows = Probes.Run(objective, point, method, 0, point.Length);
                var covariance = ParameterCovariance.FromCurvature(Probes.Curvature(method, rows, point.Length), i =>
                    point[i] == 0
                )!;
                Assert.All(errors, (se, i) => Assert.Equal(se, covariance.StandardError(i), 0.02 * se));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cohorts))]
    public async Task Every_cell_reaches_its_best_known_Psi_and_the_right_model_wins(string name)
    {
        await SucceedAsync(Fit(PublicData.File($"{name}.csv"), "out", "--classes 1-3 --knots 2,4"));
        var result = ResultJson.Read(Scratch["out"]);
        Assert.All(PublicData.Expected(name).GetProperty("best_known_psi").EnumerateArray(), known =>
        {
            var row = result.Grid.Single(row =>
                Names.Spell(row.Baseline) == known.GetProperty("baseline").GetString()
                && row.Classes == known.GetProperty("classes").GetInt32()
                && row.Knots == known.GetProperty("knots").GetInt32()
            );
            Assert.InRange(row.Psi, 0, known.GetProperty("psi").GetDouble() + 0.02);
        });
        if (name.StartsWith("table1", StringComparison.Ordinal))
            Truth.AssertTableOne(name.Replace('_', '-'), result);
        else if (name is "bmt" or "one_class_falling_hazard")
            Assert.Equal(1, result.Best.Classes);
    }

    [Fact]
    public async Task The_papers_own_search_recovers_cohort_B()
    {
        await SucceedAsync(Fit(PublicData.File("table1_b.csv"), "out", "--paper --knots 1 --classes 1-3 --restarts 2"));
        Truth.AssertTableOne("table1-b", ResultJson.Read(Scratch["out"]));
    }
}
