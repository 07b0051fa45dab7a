using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Gaussian;
using Hicr.Engine.Tests.Models.Likelihood;

namespace Hicr.Engine.Tests.Inference.Curves;

public sealed class GaussianSumsTests
{
    // With frailties alone and one loading for both risks, the covariance is singular.
    [Theory]
    [InlineData("gaussian", 1, false)]
    [InlineData("gaussian", 2, false)]
    [InlineData("gaussian", 3, false)]
    [InlineData("gaussian-frailty", 2, true)]
    public void A_step_in_any_parameter_moves_the_sums_as_a_fresh_evaluation_does(
        string name,
        int risks,
        bool isSingular
    )
    {
        const double Step = 1e-5;
        var cell = new Cell(name, Baseline.Quantile, Classes: 1, Knots: 1);
        var randomCase = new RandomCase(cell, Rows: 40, risks, Covariates: 2, HasEntry: false, Seed: 1)
        {
            HasTerms = true,
        };
        var (cohort, objective, point) = randomCase.Build();
        var model = (GaussianFamily)objective.Model;
        if (isSingular)
            point[model.Layout.FirstGamma - 1] = 0;

        double[][] points = [point, .. point.Select((_, i) => point.Select((x, j) => i == j ? x + Step : x).ToArray())];
        var people = new Thinning([Profile.AtEntry(cohort, 0), Profile.AtEntry(cohort, 1)], [1, 3]);
        var grid = new TimeGrid(model.Shape, [1, 3], depth: 0);
        var sums = GaussianSums.Compute(model, points, people, grid, Cores.One);

        foreach (var (near, sum) in points.Zip(sums))
        {
            var expected = new HazardSum(grid, risks);
            var hazards = model.Hazards(near, grid.Nodes);
            foreach (var (person, weight) in people.People.Zip(people.Weights))
            {
                hazards.Evaluate(person);
                expected.Add(hazards, weight);
            }

            // The sums move by about the step, so this is a thousandth of that.
            Assert.All(Rows(expected).Zip(Rows(sum)), pair => Assert.Equal(pair.First, pair.Second, 1e-3 * Step));
        }
    }

    [Fact]
    public void With_five_risks_and_one_shared_frailty_a_persons_group_has_the_persons_own_bands()
    {
        var cell = new Cell("gaussian-bound", Baseline.Quantile, Classes: 1, Knots: 0);
        var (cohort, objective, point) = new RandomCase(
            cell,
            Rows: 40,
            Risks: 5,
            Covariates: 0,
            HasEntry: false,
            Seed: 1
        ).Build();
        var model = (GaussianFamily)objective.Model;
        for (var risk = 0; risk < 5; risk++)
        {
            foreach (var form in model.Loadings(model.SpreadForms, risk)[1..])
                point[form[0]] = 0;
        }

        double[][] covariance = [.. point.Select((_, i) => point.Select((_, j) => i == j ? 1e-3 : 0).ToArray())];
        var fitted = new FittedModel(model, point, new ParameterCovariance(covariance));
        var person = cohort.Subset([0]);
        var own = PersonCurves.Predict(fitted, person, [1], Cores.One).Single();
        var group = GroupCurves.Compute(fitted, person, [Population.Everybody], [1], Cores.One)[0];
        Assert.Equal(
            own.At(CurveKind.CumulativeIncidence, 0, 0).High,
            group.At(CurveKind.CumulativeIncidence, 0, 0).High,
            1e-6
        );
    }

    private static IEnumerable<double> Rows(HazardSum sum) =>
        Enumerable
            .Range(0, sum.Risks)
            .SelectMany(
                IEnumerable<double> (r) =>
                    [
                        .. sum.Survival,
                        .. sum.EventDensity(r),
                        .. sum.DecontaminatedSurvival(r),
                        .. sum.DecontaminatedDensity(r),
                    ]
            );
}
