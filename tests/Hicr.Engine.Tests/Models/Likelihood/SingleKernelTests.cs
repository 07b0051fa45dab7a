using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Models.Likelihood;

/// <summary>Single precision against double, which the other tests hold to algebra.</summary>
public sealed class SingleKernelTests
{
    private static readonly Cell TwoClasses = new("latent-class", Baseline.Quantile, Classes: 2, Knots: 1);

    [Theory]
    [InlineData("latent-class", false)]
    [InlineData("latent-class", true)]
    [InlineData("frailty-classes", true)]
    public void It_has_the_value_and_gradient_of_the_exact_kernel(string model, bool hasDesign) =>
        RandomCase
            .Generator(model)
            .Check(40, randomCase =>
            {
                var (_, objective, point) = (randomCase with { HasDesign = hasDesign, HasHeap = hasDesign }).Build();
                AssertMatchesExact(objective, point);
            });

    [Theory]
    [InlineData(1e-45)]
    [InlineData(1e45)]
    public void The_unit_of_time_does_not_matter(double unit)
    {
        var cohort = Simulated.TableOneB(200, 1);
        cohort = cohort with { Time = Array.ConvertAll(cohort.Time, time => time * unit) };
        var objective = new Workspace(cohort).ObjectiveOf(TwoClasses, Prior.Gaussian);
        AssertMatchesExact(objective, Search(objective).RandomStart(1));
    }

    [Fact]
    public void A_class_that_somebody_cannot_be_in_adds_nothing_however_large_its_hazard()
    {
        // The last person survives, although the second class would give them a relative hazard of e⁴⁰.
        double[] z = [0, 1, -1, 20];
        var cohort = new Cohort([1, 2, 3, 4], [1, 1, 0, 0], [z], ["a"], [new Covariate("z", 0, 1)], null);
        var objective = new Workspace(cohort).ObjectiveOf(TwoClasses with { Knots = 0 }, Prior.Gaussian);
        AssertMatchesExact(objective, point: [0, 0, 2, 0, 0.5]);
    }

    [Theory]
    [InlineData("class-covariates")]
    [InlineData("class-baselines")]
    [InlineData("gamma-frailty")]
    public void It_serves_no_other_model(string model)
    {
        var cell = TwoClasses with { Model = model, Classes = model == "gamma-frailty" ? 1 : 2 };
        Assert.Null(new Workspace(Simulated.TableOneB(1000, 1)).ObjectiveOf(cell, Prior.Gaussian).RoughError);
    }

    [Fact]
    public void A_descent_that_uses_it_reports_the_exact_value()
    {
        var objective = new Workspace(Simulated.TableOneB(1000, 1)).ObjectiveOf(TwoClasses, Prior.Gaussian);
        var search = Search(objective);
        var fit = search.Descend(search.RandomStart(0));
        Assert.NotEqual(fit.Psi, objective.EvaluateRoughly(fit.Point, []), 1e-9);
        Assert.Equal(fit.Psi, objective.Evaluate(fit.Point, []), 1e-9);
    }

    private static LocalSearch Search(PsiObjective objective) =>
        new(objective, Optimizer.Gradient, RandomStreams.Create(1, "test"));

    private static void AssertMatchesExact(PsiObjective objective, double[] point)
    {
        var expected = new double[point.Length];
        var actual = new double[point.Length];
        var exact = Kernel.Create(objective.Model, objective.Design, 128).LogLikelihood(point, expected);
        var single = new SingleKernel(objective.Model.Layout, objective.Design).LogLikelihood(point, actual, ..);

        // Seven digits in each row's part, with the derivative in a rate measured against the rate's size.
        var tolerance = 1e-5 * objective.Design.Rows.Cohort.Rows;
        Assert.Equal(exact, single, tolerance);
        for (var i = 0; i < point.Length; i++)
        {
            var size = i < objective.Model.Layout.FirstRate ? 1 : point[i] * point[i];
            Assert.Equal(size * expected[i], size * actual[i], tolerance);
        }
    }
}
