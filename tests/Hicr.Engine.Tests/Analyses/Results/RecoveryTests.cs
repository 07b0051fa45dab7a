using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Results;

/// <summary>Whole analyses of cohorts whose truth is known.</summary>
public sealed class RecoveryTests
{
    private static readonly FitSettings Grid = new()
    {
        Classes = [1, 2, 3],
        Knots = [1, 3],
        Restarts = 6,
    };

    [Theory]
    [InlineData("table1-a")]
    [InlineData("table1-b")]
    [InlineData("table1-c")]
    public void Table_1_is_recovered(string name)
    {
        var cohort = Simulated.Draw(PaperDesigns.Find(name)!, 1);
        Truth.AssertTableOne(name, Plans.Fit(cohort, Grid).Result);
    }

    [Fact]
    public void The_papers_own_search_recovers_design_B()
    {
        var paper = new FitSettings
        {
            Classes = [1, 2],
            Knots = [1],
            Restarts = 2,
            Baselines = [Baseline.Even],
            Optimizer = Optimizer.NelderMead,
            Errors = ErrorMethod.Psi,
        };
        var cohorts = Enumerable.Range(1, 4).Select(seed => Simulated.TableOneB(1600, seed));
        Truth.AssertTableOne("table1-b", [.. cohorts.Select(cohort => Plans.Fit(cohort, paper).Result)]);
    }

    [Fact]
    public void A_falling_hazard_is_not_taken_for_classes()
    {
        RiskDesign[] risks = [new(Rate: 0.05, Shape: 0.6), new(Rate: 0.03, Shape: 0.6)];
        double[][] slopes =
        [
            [0.5, 0],
            [0, -0.5],
        ];
        var design = new CohortDesign(risks, [new ClassDesign(Weight: 1, slopes)], EndOfTrial: 50);
        Assert.Equal(1, Plans.Fit(Simulated.Draw(design, 1), Grid).Result.Best.Classes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_constant_hazard_has_the_textbook_estimate_and_error(bool byGradient)
    {
        // Four events in 20 units of time: 0.2 ± 0.2/√4.
        var cohort = new Cohort([1, 2, 3, 4, 10], [1, 1, 1, 1, 0], [], ["1"], []);
        var settings = new FitSettings
        {
            Classes = [1],
            Knots = [0],
            Errors = byGradient ? ErrorMethod.Gradient : ErrorMethod.Psi,
        };
        var best = Plans.Fit(cohort, settings).Result.Best;

        Assert.Equal(0.2, best.BaseHazards[0].Xi[0], 1e-6);
        Assert.Equal(0.1, best.BaseHazards[0].XiSe[0]!.Value, 1e-5);
        Assert.Equal(4 * Math.Log(0.2) - 4, best.LogLikelihood, 1e-9);
        Assert.Equal(2 - 2 * best.LogLikelihood, best.Aic, 1e-12);
        Assert.Equal(Math.Log(5) - 2 * best.LogLikelihood, best.Bic, 1e-12);
    }

    [Fact]
    public void A_rate_with_no_events_near_it_ends_on_its_bound_without_an_error_bar()
    {
        var cohort = new Cohort([1, 2, 3, 4, 5, 100, 100], [1, 1, 1, 1, 1, 0, 0], [], ["1"], []);
        var settings = new FitSettings
        {
            Classes = [1],
            Knots = [1],
            Baselines = [Baseline.Even],
        };
        var hazard = Plans.Fit(cohort, settings).Result.Best.BaseHazards[0];

        Assert.Equal(0, hazard.Xi[1]);
        Assert.Null(hazard.XiSe[1]);
        Assert.True(hazard.XiSe[0] > 0);
    }

    [Fact]
    public void Labels_are_canonical_whatever_the_seed()
    {
        var cohort = Simulated.Draw(PaperDesigns.Find(PaperDesigns.ThreeClassesName, 2)! with { Rows = 1500 }, 1);
        var settings = new FitSettings
        {
            Classes = [3],
            Knots = [0],
            Baselines = [Baseline.Even],
            Restarts = 8,
        };
        var first = Plans.Fit(cohort, settings with { Seed = 1 }).Result.Best;
        var second = Plans.Fit(cohort, settings with { Seed = 2 }).Result.Best;

        Assert.True(first.Weights[1] >= first.Weights[2]);
        Assert.All(first.Point, (value, i) => Assert.Equal(value, second.Point[i], 1e-4));
    }
}
