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

    private static readonly FitSettings NoPrior = Constant with { Classes = [1], Prior = Prior.None };

    public static TheoryData<string> Designs => [.. ModelDesigns.All.Keys];

    [Theory]
    [MemberData(nameof(Designs))]
    public void A_model_recovers_its_own_truth(string model) => AssertRecovers(model, ModelDesigns.All[model]);

    [Fact]
    public void The_bound_recovers_the_truth_where_it_is_exact()
    {
        var result = AssertRecovers("gaussian-bound", ModelDesigns.All["gaussian"] with { Covariance = null });
        Assert.True(result.Best.IsBound);
        Assert.Contains(result.Warnings, warning => warning.Code == "bound");
    }

    [Theory]
    [InlineData("latent-class")]
    [InlineData("gaussian")]
    public void Psi_tells_two_classes_from_a_Gaussian(string trueModel)
    {
        var cohort =
            trueModel == "gaussian" ? Simulated.Draw(ModelDesigns.All["gaussian"], 1) : Simulated.TableOneB(500, 1);
        var settings = Constant with
        {
            Models = ["latent-class", "gaussian"],
            Classes = [1, 2],
            Restarts = 2,
            Errors = ErrorMethod.None,
        };
        Assert.Equal(trueModel, Plans.Fit(cohort, settings).Result.Best.Model);
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void The_simplex_and_the_papers_probes_agree_with_the_gradient(string model)
    {
        // The simplex is slow, so the second risk is censored to leave it few parameters.
        var drawn = Simulated.Draw(ModelDesigns.All[model] with { Rows = 1000 }, 1);
        var outcomes = Array.ConvertAll(drawn.Outcome, outcome => outcome == 1 ? 1 : 0);
        var cohort = new Cohort(drawn.Time, outcomes, drawn.Z, ["1"], drawn.Covariates);
        var byGradient = Constant with { Models = [model] };
        var byPaper = byGradient with { Restarts = 2, Optimizer = Optimizer.NelderMead, Errors = ErrorMethod.Psi };

        var expected = Plans.Fit(cohort, byGradient).Result.Best;
        var found = Plans.Fit(cohort, byPaper).Result.Best;

        Assert.Equal(expected.Psi, found.Psi, 0.02);
        var expectedError = expected.Coefficients[1].Se!.Value;
        Assert.Equal(expectedError, found.Coefficients[1].Se!.Value, 0.02 * expectedError);
    }

    [Fact]
    public void Delayed_entry_removes_the_bias_of_ignoring_it()
    {
        const string Model = "frailty-classes";
        var design = ModelDesigns.All[Model] with { LastEntry = 4 };
        AssertRecovers(Model, design);

        var cohort = Simulated.Draw(design, 1);
        var withoutEntry = new Cohort(cohort.Time, cohort.Outcome, cohort.Z, cohort.Risks, cohort.Covariates);
        var biased = Plans.Fit(withoutEntry, Constant with { Models = [Model] }).Result.Best;

        // The frail die unseen before entry, so most of their excess is missed.
        var frailty = biased.Coefficients.First(coefficient => coefficient is { Class: 2, Term: Covariate.Frailty });
        Assert.InRange(frailty.Beta, -1, design.Classes[1].Frailty![0] / 2);
    }

    [Fact]
    public void Without_a_prior_a_rate_ratio_is_the_textbook_one()
    {
        // Two events in 10 units of time at x = 0, and three in 6 at x = 1.
        double[] x = [0, 0, 0, 1, 1, 1];
        const double SdOfX = 0.5;
        var cohort = Cohort.FromRaw([2, 3, 5, 1, 2, 3], [1, 1, 0, 1, 1, 1], [x], ["1"], ["x"]);
        var result = Plans.Fit(cohort, NoPrior).Result;

        var slope = result.Best.Coefficients[1];
        Assert.Equal(2.5, slope.HazardRatio!.Value, 1e-5);
        Assert.Equal(SdOfX * Math.Sqrt(1.0 / 2 + 1.0 / 3), slope.Se!.Value, 1e-5);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "runaway");
    }

    [Fact]
    public void Without_a_prior_a_rare_group_with_no_events_runs_away_and_is_named()
    {
        var drawn = Simulated.TableOneB(500, 1);
        double[] rare = [.. drawn.Outcome.Select((outcome, row) => outcome != 1 && row < 10 ? 1.0 : 0)];
        var cohort = Cohort.FromRaw(drawn.Time, drawn.Outcome, [drawn.Z[0], rare], drawn.Risks, ["z1", "rare"]);

        var warnings = Plans.Fit(cohort, NoPrior).Result.Warnings;
        var runaway = Assert.Single(warnings, warning => warning.Code == "runaway");
        Assert.Contains(": 'rare' for risk '1'.", runaway.Message);
    }

    private static AnalysisResult AssertRecovers(string model, CohortDesign design)
    {
        var cohort = Simulated.Draw(design, 1);
        var analysis = Plans.Fit(cohort, Constant with { Models = [model] });
        new Recovery(design, cohort, analysis).AssertRecovered();
        return analysis.Result;
    }
}
