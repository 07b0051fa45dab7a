using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Models;

/// <summary>Each model on a cohort that it describes exactly.</summary>
public sealed class ModelRecoveryTests
{
    private static readonly FitSettings Constant = new()
    {
        Classes = [2],
        Knots = [0],
        Baselines = [Baseline.Even],
        Restarts = 4,
    };

    public static TheoryData<string> Designs => [.. ModelDesigns.All.Keys];

    [Theory]
    [MemberData(nameof(Designs))]
    public void A_model_recovers_its_own_truth(string model) =>
        AssertRecovered(ModelDesigns.All[model], Fit(ModelDesigns.All[model], model));

    [Fact]
    public void The_bound_recovers_the_truth_where_it_is_exact()
    {
        var design = ModelDesigns.All["gaussian"] with { Covariance = null };
        var result = Fit(design, "gaussian-bound");
        AssertRecovered(design, result);
        Assert.True(result.Best.IsBound);
        Assert.Contains(result.Warnings, warning => warning.Code == "bound");
    }

    [Theory]
    [InlineData("table1-b", "latent-class")]
    [InlineData("gaussian", "gaussian")]
    public void Psi_tells_two_classes_from_a_Gaussian(string design, string model)
    {
        var cohort = Simulated.Draw(
            PaperDesigns.Find(design) is { } paper ? paper with { Rows = 500 } : ModelDesigns.All[design],
            1
        );
        var settings = Constant with
        {
            Models = ["latent-class", "gaussian"],
            Classes = [1, 2],
            Restarts = 2,
            Errors = ErrorMethod.None,
        };
        Assert.Equal(model, Plans.Fit(cohort, settings).Result.Best.Model);
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void The_simplex_and_the_papers_probes_agree_with_the_gradient(string model)
    {
        var cohort = Simulated.Draw(ModelDesigns.All[model] with { Rows = 1000 }, 1);
        cohort = new Cohort(
            cohort.Time,
            Array.ConvertAll(cohort.Outcome, outcome => outcome == 1 ? 1 : 0),
            cohort.Z,
            ["1"],
            cohort.Covariates
        );
        var expected = Plans.Fit(cohort, Constant with { Models = [model] }).Result.Best;
        var found = Plans
            .Fit(
                cohort,
                Constant with
                {
                    Models = [model],
                    Restarts = 2,
                    Optimizer = Optimizer.NelderMead,
                    Errors = ErrorMethod.Psi,
                }
            )
            .Result.Best;
        Assert.Equal(expected.Psi, found.Psi, 0.02);
        Assert.Equal(
            expected.Coefficients[1].Se!.Value,
            found.Coefficients[1].Se!.Value,
            0.02 * expected.Coefficients[1].Se!.Value
        );
    }

    [Fact]
    public void Delayed_entry_removes_the_bias_of_ignoring_it()
    {
        var design = ModelDesigns.All["frailty-classes"] with { LastEntry = 4 };
        var cohort = Simulated.Draw(design, 1);
        var settings = Constant with { Models = ["frailty-classes"] };
        AssertRecovered(design, Plans.Fit(cohort, settings).Result);

        var ignoring = Plans
            .Fit(new Cohort(cohort.Time, cohort.Outcome, cohort.Z, cohort.Risks, cohort.Covariates), settings)
            .Result.Best;

        // The frail die unseen before entry, so most of their excess is missed.
        Assert.InRange(
            ignoring.Coefficients.First(one => one is { Class: 2, Term: Covariate.Frailty }).Beta,
            -1,
            design.Classes[1].Frailty![0] / 2
        );
    }

    [Fact]
    public void Without_a_prior_a_rate_ratio_is_the_textbook_one()
    {
        // Two events in 10 units of time at x = 0, and three in 6 at x = 1.
        var cohort = Cohort.FromRaw(
            [2, 3, 5, 1, 2, 3],
            [1, 1, 0, 1, 1, 1],
            [
                [0, 0, 0, 1, 1, 1],
            ],
            ["1"],
            ["x"]
        );
        var result = Plans.Fit(cohort, Constant with { Classes = [1], Prior = Prior.None }).Result;
        Assert.Equal(2.5, result.Best.Coefficients[1].HazardRatio!.Value, 1e-5);
        Assert.Equal(0.5 * Math.Sqrt(1.0 / 2 + 1.0 / 3), result.Best.Coefficients[1].Se!.Value, 1e-5);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "runaway");
    }

    [Fact]
    public void Without_a_prior_a_rare_group_with_no_events_runs_away_and_is_named()
    {
        var cohort = Simulated.TableOneB(500, 1);
        double[] rare = [.. cohort.Outcome.Select((outcome, row) => outcome != 1 && row < 10 ? 1.0 : 0)];
        cohort = Cohort.FromRaw(cohort.Time, cohort.Outcome, [cohort.Z[0], rare], cohort.Risks, ["z1", "rare"]);
        var warning = Assert.Single(
            Plans.Fit(cohort, Constant with { Classes = [1], Prior = Prior.None }).Result.Warnings,
            one => one.Code == "runaway"
        );
        Assert.Contains(": 'rare' for risk '1'.", warning.Message);
    }

    private static AnalysisResult Fit(CohortDesign design, string model) =>
        Plans.Fit(Simulated.Draw(design, 1), Constant with { Models = [model] }).Result;

    /// <summary>The fit's covariate is standardised in the sample, so the truth is moved to the same scale.</summary>
    private static void AssertRecovered(CohortDesign design, AnalysisResult result)
    {
        var (best, z) = (result.Best, result.Data.Covariates[0]);
        var own = best.BaseHazards.Count > design.Risks.Length;
        foreach (var one in best.Coefficients.Where(one => one.Se is not null))
        {
            var (l, r) = (one.Class - 1, Risk(one.Risk));
            Assert.Equal(
                one.Term == Covariate.Frailty ? Level(l, r) - Level(0, r) : design.Classes[l].Beta[r][0] * z.Sd,
                one.Beta,
                3 * one.Se!.Value
            );
        }

        foreach (var hazard in best.BaseHazards)
        {
            var (l, r) = (own ? hazard.Class!.Value - 1 : 0, Risk(hazard.Risk));
            Assert.Equal(
                (design.Classes[l].Risks ?? design.Risks)[r].Rate * Math.Exp(Level(l, r)),
                hazard.Xi[0],
                3 * hazard.XiSe[0]!.Value
            );
        }

        if (best.Memberships is [var odds])
            Assert.Equal(design.Classes[1].WeightSlopes![0] * z.Sd, odds.Beta, 3 * odds.Se!.Value);
        else
            Assert.Equal(design.Classes[0].Weight, best.Weights[0], 3 * best.WeightsSe![0]);

        Assert.All(best.Spreads.Where(_ => !best.IsBound), (spread, i) =>
            Assert.Equal(
                Math.Sqrt(design.Covariance?[i][i] ?? design.Risks[i].GammaVariance),
                spread.Sd,
                3 * spread.Se!.Value
            )
        );

        int Risk(string name) => result.Data.Risks.ToList().IndexOf(name);

        double Level(int l, int r) => (design.Classes[l].Frailty?[r] ?? 0) + design.Classes[l].Beta[r][0] * z.Mean;
    }
}
