using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Tests.Models.Likelihood;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Hicr.Engine.Tests.Models;

public sealed class GaussianTests
{
    [Theory]
    [InlineData("gaussian", 1, false)]
    [InlineData("gaussian", 2, true)]
    [InlineData("gaussian", 3, false)]
    [InlineData("gaussian", 4, false)]
    [InlineData("gaussian-frailty", 2, false)]
    public void The_likelihood_matches_Monte_Carlo_over_every_coefficient(string model, int risks, bool hasEntry)
    {
        var (cohort, objective, point) = new RandomCase(
            new Cell(model, Baseline.Quantile, 1, 1),
            12,
            risks,
            2,
            hasEntry,
            1
        ).Build(spread: 0.3);
        Assert.Contains(0, cohort.Outcome);
        double expected = 0,
            variance = 0;
        for (var i = 0; i < cohort.Rows; i++)
        {
            var betas = DrawCoefficients(objective.Model, point, 60_000, i);
            var (exit, entry) = (Chances(cohort.Time[i], cohort.Outcome[i]), Chances(cohort.Entry?[i] ?? 0, 0));
            var (top, bottom) = (exit.Mean(), entry.Mean());
            expected += Math.Log(top / bottom);
            variance += exit.Zip(entry, (x, y) => x / top - y / bottom).Variance() / betas.Length;

            double[] Chances(double time, int outcome)
            {
                double[] z = [.. cohort.Z.Select(column => column[i])];
                return Array.ConvertAll(betas, Chance(objective.Model, point, z, time, outcome).Invoke);
            }
        }

        Assert.InRange(Math.Sqrt(variance), 0, 0.02);
        Assert.Equal(expected, LogLikelihood(objective.Refined()!, point), 3 * Math.Sqrt(variance));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void The_curves_match_Monte_Carlo(int risks)
    {
        var (_, objective, point) = new RandomCase(
            new Cell("gaussian-bound", Baseline.Quantile, 1, 1),
            30,
            risks,
            1,
            false,
            1
        ).Build();
        var betas = DrawCoefficients(objective.Model, point, 100_000, 0);
        var hazards = objective.Model.Hazards(point, [0.5]);
        hazards.Evaluate([1.2]);
        Assert.Equal(betas.Average(Chance(objective.Model, point, [1.2], 0.5, 0)), hazards.Survival[0], 0.005);
        Assert.Equal(betas.Average(Chance(objective.Model, point, [1.2], 0.5, 2)), hazards.EventDensity[1][0], 0.005);
    }

    [Fact]
    public void The_bound_is_never_above_the_likelihood() =>
        RandomCase
            .Generator("gaussian")
            .Check(40, one =>
            {
                var (cohort, exact, point) = one.Build();
                var bound = new Workspace(cohort).ObjectiveOf(
                    one.Cell with
                    {
                        Model = "gaussian-bound",
                    },
                    Prior.Gaussian
                );
                Assert.True(LogLikelihood(bound, point) <= LogLikelihood(exact.Refined()!, point));
            });

    [Theory]
    [InlineData("gaussian")]
    [InlineData("gaussian-bound")]
    [InlineData("gaussian-frailty")]
    [InlineData("gamma-frailty")]
    public void Without_spread_it_is_the_model_with_one_class(string model) =>
        RandomCase
            .Generator(model)
            .Check(20, one =>
            {
                var (cohort, objective, point) = one.Build();
                var (slopes, firstRate) = (one.Risks * one.Covariates, objective.Model.Layout.FirstRate);
                Array.Clear(point, slopes, firstRate - slopes);
                var single = new Workspace(cohort).ObjectiveOf(
                    one.Cell with
                    {
                        Model = "latent-class",
                    },
                    Prior.Gaussian
                );
                Assert.Equal(
                    LogLikelihood(single, [.. point[..slopes], .. point[firstRate..]]),
                    LogLikelihood(objective, point),
                    1e-7
                );
            });

    [Fact]
    public void A_wide_spread_is_refined_until_it_is_accurate()
    {
        var (_, objective, point) = new RandomCase(
            new Cell("gaussian", Baseline.Even, 1, 1),
            2000,
            2,
            2,
            false,
            1
        ).Build(spread: 1);
        var refined = Refinement.Polish(objective, point, (finer, at) =>
            new Fit(finer.Evaluate(at, []), 0, at, default)
        );
        var finest = objective;
        while (finest.Refined() is { } finer)
            finest = finer;
        Assert.InRange(refined.Level, 1, 4);
        Assert.Equal(finest.Evaluate(point, []), refined.Fit.Psi, 0.05);
    }

    [Fact]
    public void The_parameters_are_counted_as_the_formula_says() =>
        Assert.Equal(12 * 13 / 2 + 12 + 3 * 2, Create(risks: 2).Layout.Size);

    [Fact]
    public void Many_risks_are_refused_with_a_way_out() =>
        Assert.Contains("gaussian-bound", Assert.Throws<InputException>(() => Create(risks: 5)).Message);

    private static Model Create(int risks) =>
        ModelCatalog
            .Find("gaussian")
            .Create(
                new ModelShape(
                    1,
                    risks,
                    5,
                    Basis.FromCohort(new Cohort([1, 9], [1, 1], [], ["1"], []), Baseline.Even, 3)
                )
            );

    private static double LogLikelihood(PsiObjective objective, double[] point) =>
        objective.Penalty(point) - objective.Evaluate(point, []);

    /// <summary>Draws of every frailty and slope, from the covariance that the model reports.</summary>
    private static double[][] DrawCoefficients(Model model, double[] point, int count, int person)
    {
        var design = new CohortDesign(
            new RiskDesign[model.Shape.Risks],
            [new(1, [new double[model.Shape.Covariates]])],
            Covariance: model.Covariance(point)
        );
        var root = design.CovarianceRoot()!;
        double[] mean =
        [
            .. model.Layout.Forms[..model.Shape.Risks].SelectMany(form => Layout.Coefficients(point, form)),
        ];
        var noise = MathNet.Numerics.LinearAlgebra.CreateMatrix.Random<double>(
            mean.Length,
            count,
            new Normal(RandomStreams.Create(1, $"person {person}"))
        );
        return Array.ConvertAll((root * noise).ToColumnArrays(), draw => draw.Zip(mean, (x, y) => x + y).ToArray());
    }

    private static Func<double[], double> Chance(Model model, double[] point, double[] z, double time, int outcome)
    {
        double[] cumulative =
        [
            .. Enumerable
                .Range(0, model.Shape.Risks)
                .Select(r => model.Shape.Basis.CumulativeHazard(model.Layout.Rates(point, 0, r), time)),
        ];
        var hazard = outcome == 0 ? 1 : model.Shape.Basis.Hazard(model.Layout.Rates(point, 0, outcome - 1), time);
        return beta =>
        {
            double exponent = 0;
            for (var r = 0; r < cumulative.Length; r++)
            {
                var logRelative = beta[r * (z.Length + 1)];
                for (var j = 0; j < z.Length; j++)
                    logRelative += beta[r * (z.Length + 1) + j + 1] * z[j];
                exponent += (r == outcome - 1 ? logRelative : 0) - cumulative[r] * Math.Exp(logRelative);
            }

            return hazard * Math.Exp(exponent);
        };
    }
}
