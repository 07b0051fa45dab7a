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
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Hicr.Engine.Tests.Models;

/// <summary>The Gaussian models' quadrature and bound, against Monte Carlo and against simpler models.</summary>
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
        var cell = new Cell(model, Baseline.Quantile, 1, 1);
        var sample = new RandomCase(cell, Rows: 12, risks, Covariates: 2, hasEntry, Seed: 1);
        var (cohort, objective, point) = sample.Build(spread: 0.3);
        Assert.Contains(0, cohort.Outcome);

        double expected = 0;
        double variance = 0;
        for (var row = 0; row < cohort.Rows; row++)
        {
            var draws = DrawCoefficients(objective.Model, point, 60_000, row);
            var z = Array.ConvertAll(cohort.Z, column => column[row]);
            var atExit = Likelihoods(objective.Model, point, draws, z, cohort.Time[row], cohort.Outcome[row]);
            var atEntry = Likelihoods(objective.Model, point, draws, z, cohort.Entry?[row] ?? 0, outcome: 0);
            var exitMean = atExit.Mean();
            var entryMean = atEntry.Mean();
            expected += Math.Log(exitMean / entryMean);

            // The delta method's variance for the log of a ratio of means.
            variance += atExit.Zip(atEntry, (x, y) => x / exitMean - y / entryMean).Variance() / draws.Length;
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
        const double Time = 0.5;
        double[] z = [1.2];
        var cell = new Cell("gaussian-bound", Baseline.Quantile, 1, 1);
        var sample = new RandomCase(cell, Rows: 30, risks, Covariates: 1, HasEntry: false, Seed: 1);
        var (_, objective, point) = sample.Build();
        var draws = DrawCoefficients(objective.Model, point, 100_000, person: 0);
        var survival = Likelihoods(objective.Model, point, draws, z, Time, outcome: 0).Average();
        var density = Likelihoods(objective.Model, point, draws, z, Time, outcome: 2).Average();

        var hazards = objective.Model.Hazards(point, [Time]);
        hazards.Evaluate(new Profile(z));
        Assert.Equal(survival, hazards.Survival[0], 0.005);
        Assert.Equal(density, hazards.EventDensity[1][0], 0.005);
    }

    [Fact]
    public void The_bound_is_never_above_the_likelihood()
    {
        RandomCase.Generator("gaussian").Check(40, AssertBelow);

        static void AssertBelow(RandomCase sample)
        {
            var (cohort, exact, point) = sample.Build();
            var bound = Objective(cohort, sample.Cell, "gaussian-bound");
            Assert.True(LogLikelihood(bound, point) <= LogLikelihood(exact.Refined()!, point));
        }
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("gaussian-bound")]
    [InlineData("gaussian-frailty")]
    [InlineData("gamma-frailty")]
    public void Without_spread_it_is_the_model_with_one_class(string model)
    {
        RandomCase.Generator(model).Check(20, AssertSame);

        static void AssertSame(RandomCase sample)
        {
            // A point holds the mean slopes, then the parameters of the spread, then the rates.
            var (cohort, objective, point) = sample.Build();
            var slopes = sample.Risks * sample.Covariates;
            var firstRate = objective.Model.Layout.FirstRate;
            Array.Clear(point, slopes, firstRate - slopes);

            var oneClass = Objective(cohort, sample.Cell, "latent-class");
            double[] oneClassPoint = [.. point[..slopes], .. point[firstRate..]];
            Assert.Equal(LogLikelihood(oneClass, oneClassPoint), LogLikelihood(objective, point), 1e-7);
        }
    }

    [Fact]
    public void A_wide_spread_is_refined_until_it_is_accurate()
    {
        var cell = new Cell("gaussian", Baseline.Even, 1, 1);
        var sample = new RandomCase(cell, Rows: 2000, Risks: 2, Covariates: 2, HasEntry: false, Seed: 1);
        var (_, objective, point) = sample.Build(spread: 1);

        // The point stays where it is, so that only the quadrature changes Ψ.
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
    public void The_parameters_are_counted_as_the_formula_says()
    {
        // Two risks, each with a frailty and five slopes, and with four rates of which one sets the mean frailty.
        const int Coefficients = 2 * 6;
        const int Covariances = Coefficients * (Coefficients + 1) / 2;
        const int FreeRates = 2 * 3;
        Assert.Equal(Coefficients + Covariances + FreeRates, Create(risks: 2).Layout.Size);
    }

    [Fact]
    public void Many_risks_are_refused_with_a_way_out() =>
        Assert.Contains("gaussian-bound", Assert.Throws<InputException>(() => Create(risks: 5)).Message);

    private static Model Create(int risks)
    {
        var cohort = new Cohort([1, 9], [1, 1], [], ["1"], []);
        var basis = Basis.FromCohort(cohort, Baseline.Even, 3);
        return ModelCatalog.Find("gaussian").Create(new ModelShape(Classes: 1, risks, Covariates: 5, basis));
    }

    /// <summary>Ψ of another model on the same knots.</summary>
    private static PsiObjective Objective(Cohort cohort, Cell cell, string model) =>
        new Workspace(cohort).ObjectiveOf(cell with { Model = model }, Prior.Gaussian);

    private static double LogLikelihood(PsiObjective objective, double[] point) =>
        objective.Penalty(point) - objective.Evaluate(point, []);

    /// <summary>Draws of every frailty and slope, from the covariance that the model reports.</summary>
    private static double[][] DrawCoefficients(Model model, double[] point, int count, int person)
    {
        // A design of the same size can factor a covariance that is singular.
        var everybody = new ClassDesign(Weight: 1, Beta: [new double[model.Shape.Covariates]]);
        var risks = new RiskDesign[model.Shape.Risks];
        var root = new CohortDesign(risks, [everybody], Covariance: model.Covariance(point)).CovarianceRoot()!;

        var hazardForms = model.Layout.Forms[..model.Shape.Risks];
        var mean = CreateVector.DenseOfEnumerable(hazardForms.SelectMany(form => Layout.Coefficients(point, form)));
        var normal = new Normal(RandomStreams.Create(1, $"person {person}"));
        var departures = root * CreateMatrix.Random<double>(mean.Count, count, normal);
        return [.. departures.EnumerateColumns().Select(departure => (mean + departure).ToArray())];
    }

    /// <summary>
    /// For each draw of β, the likelihood of an outcome at a time: exp(−Σ Λ_r(t)·exp(β_r·z)), times the hazard
    /// λ_r(t)·exp(β_r·z) if the outcome is the risk r. For the outcome 0 that is the survival.
    /// </summary>
    private static double[] Likelihoods(
        Model model,
        double[] point,
        double[][] draws,
        double[] z,
        double time,
        int outcome
    )
    {
        var likelihoods = new double[draws.Length];
        Array.Fill(likelihoods, 1);
        for (var risk = 0; risk < model.Shape.Risks; risk++)
        {
            var rates = model.Layout.Rates(point, 0, risk);
            var hazard = model.Shape.Basis.Hazard(rates, time);
            var cumulativeHazard = model.Shape.Basis.CumulativeHazard(rates, time);
            for (var i = 0; i < draws.Length; i++)
            {
                var relativeHazard = RelativeHazard(draws[i], risk, z);
                likelihoods[i] *= Math.Exp(-cumulativeHazard * relativeHazard);
                if (outcome == risk + 1)
                    likelihoods[i] *= hazard * relativeHazard;
            }
        }

        return likelihoods;
    }

    /// <summary>exp(β_r·z), where a draw holds each risk's frailty and then its slopes.</summary>
    private static double RelativeHazard(double[] draw, int risk, double[] z)
    {
        var first = risk * (z.Length + 1);
        var exponent = draw[first];
        for (var j = 0; j < z.Length; j++)
            exponent += draw[first + 1 + j] * z[j];
        return Math.Exp(exponent);
    }
}
