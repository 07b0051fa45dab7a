using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Resampling;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Models.Mixtures;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Tests.Models.Likelihood;

/// <summary>
/// The likelihood, the curves and the simulated nulls each apply terms and jumps by code of their own, and must agree.
/// </summary>
public sealed class ShapedModelTests
{
    [Theory]
    [InlineData("latent-class", 1e-9)]
    [InlineData("frailty-classes", 1e-9)]
    [InlineData("class-baselines", 1e-9)]
    [InlineData("class-covariates", 1e-9)]
    [InlineData("gamma-frailty", 1e-9)]
    [InlineData("gaussian-frailty", 1e-3)]
    public void The_likelihood_is_the_product_of_the_densities_that_the_curves_give(string model, double tolerance)
    {
        RandomCase
            .ShapedGenerator(model)
            .Check(8, randomCase =>
            {
                // An event in a heap has no density, so these cohorts have none.
                var (cohort, objective, point) = (randomCase with { HasHeap = false, Rows = 40 }).Build(spread: 0.2);
                double expected = 0;
                for (var row = 0; row < cohort.Rows; row++)
                {
                    var hazards = objective.Model.Hazards(point, [cohort.Entry?[row] ?? 0, cohort.Time[row]]);
                    hazards.Evaluate(new Profile(cohort.CovariatesOf(row)));
                    var outcome = cohort.Outcome[row];
                    var atExit = outcome == 0 ? hazards.Survival[1] : hazards.EventDensity[outcome - 1][1];
                    expected += Math.Log(atExit / hazards.Survival[0]);
                }

                var logLikelihood = new FittedModel(objective.Model, point, null).LogLikelihood(cohort);
                Assert.Equal(expected, logLikelihood, tolerance * Math.Abs(expected));
            });
    }

    [Fact]
    public void Peoples_own_scores_add_up_to_the_gradient()
    {
        RandomCase
            .ShapedGenerator("class-covariates")
            .Check(10, randomCase =>
            {
                var (cohort, objective, point) = randomCase.Build();
                var layout = objective.Model.Layout;
                var gradient = new double[point.Length];
                Kernel.Create(objective.Model, objective.Design, 128).LogLikelihood(point, gradient);

                var periods = Periods.FromCohort(cohort, Heaps.Find(cohort));
                var scores = new RowScores(objective.Model, objective.Design, periods, point);
                var sums = new double[scores.Coefficients.Length];
                double firstRisksResiduals = 0;
                for (var block = 0; block < objective.Design.Rows.Count; block++)
                {
                    scores.Load(block);
                    Vectors.AddScaled([.. scores.Coefficients.Select(column => column.Sum())], 1, sums);
                    firstRisksResiduals += scores.Residuals[0].Sum(column => column.Sum());
                }

                // Residuals are the score of a factor on all of a risk's rates: Σ ξ·∂ log L/∂ξ.
                double[] expected =
                [
                    .. gradient[..layout.FirstGamma],
                    .. gradient[layout.FirstScalar..layout.FirstRate],
                ];
                Assert.Equal(expected, sums, (x, y) => Math.Abs(x - y) < 1e-8 * (1 + Math.Abs(x)));
                var ofFactor = Vectors.Dot(layout.Rates(point, 0, 0), gradient.AsSpan(layout.RatesOf(0, 0)));
                Assert.Equal(ofFactor, firstRisksResiduals, 1e-8 * (1 + Math.Abs(ofFactor)));
            });
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.01)]
    public void Null_cohorts_have_the_incidences_of_the_curves(double heap)
    {
        const int Copies = 400;
        var cell = new Cell("latent-class", Baseline.Quantile, Classes: 2, Knots: 2);
        var shaped = new RandomCase(cell, Rows: 100, Risks: 2, Covariates: 2, HasEntry: false, Seed: 1)
        {
            HasTerms = true,
        };
        var (cohort, objective, point) = (shaped with { HasHeap = true, HeapTime = heap }).Build(spread: 0.6);
        Assert.True(objective.Model.Shape.ShapeTerms.Steps.Length > 0);

        // Nobody is censored before the end, so incidences are plain shares.
        var copies = cohort.Subset([.. Enumerable.Range(0, Copies * cohort.Rows).Select(row => row % cohort.Rows)]);
        var followed = new Cohort(
            Vectors.Filled(copies.Rows, 3),
            new int[copies.Rows],
            copies.Z,
            copies.Risks,
            copies.Covariates
        );
        var drawn = NullCohort.Draw((MixtureModel)objective.Model, point, followed, RandomStreams.Create(1, "null"));

        double[] times = [heap, 0.5, 1.5, 2.9];
        var fitted = new FittedModel(objective.Model, point, null);
        var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], times, Cores.One)[0];
        Assert.True(drawn.Time.AsSpan().Count(heap) > drawn.Rows / 10);
        for (var risk = 0; risk < 2; risk++)
        {
            foreach (var (t, time) in times.Index())
            {
                var share =
                    (double)drawn.RowsWhere(row => drawn.Outcome[row] == risk + 1 && drawn.Time[row] <= time).Length
                    / drawn.Rows;

                // Four times the largest standard error that a share can have.
                Assert.Equal(curves[CurveKind.CumulativeIncidence, risk, t], share, 4 * 0.5 / Math.Sqrt(drawn.Rows));
            }
        }
    }

    [Fact]
    public void Incidence_across_the_steps_of_a_fade_has_its_closed_form()
    {
        var terms = new TermSet([new ShapeTerm(0, ShapeKind.Fade, 0, 0, Size: 1)], priceOfEach: 0);
        var cell = new Cell("latent-class", Baseline.Even, Classes: 1, Knots: 0) { Terms = terms };
        var cohort = Cohort.FromRaw(
            [1, 2, 3, 4, 5, 6],
            [1, 2, 1, 2, 1, 2],
            [
                [0, 1, 0, 1, 0, 1],
            ],
            ["1", "2"],
            ["x"]
        );
        const double Gamma = 1.5;
        const double Competing = 0.2;
        double[] point = [0, 0, Gamma, Math.Sqrt(0.1), Math.Sqrt(Competing)];
        var fitted = new FittedModel(new Workspace(cohort).ModelOf(cell), point, null);

        // The second person has z = 1. The periods are one unit long, and 0 to 5 have the variance 35/12.
        double survival = 1;
        double incidence = 0;
        for (var m = 0; m < 6; m++)
        {
            var hazard = 0.1 * Math.Exp(Gamma * (m - 2.5) / Math.Sqrt(35.0 / 12));
            var fall = survival * (1 - Math.Exp(-hazard - Competing));
            incidence += fall * hazard / (hazard + Competing);
            survival -= fall;
        }

        var curves = PersonCurves.Predict(fitted, cohort.Subset([1]), [6], Cores.One).Single();
        Assert.Equal(survival, curves.Survival[0], 1e-12);
        Assert.Equal(incidence, curves[CurveKind.CumulativeIncidence, 0, 0], 1e-9);
    }
}
