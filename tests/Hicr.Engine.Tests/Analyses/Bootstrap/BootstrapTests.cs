using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Resampling;
using Hicr.Engine.Models.Mixtures;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Bootstrap;

public sealed class BootstrapTests
{
    private static readonly FitSettings Two = new()
    {
        Classes = [2],
        Knots = [0],
        Baselines = [Baseline.Even],
        Restarts = 4,
    };

    [Fact]
    public void Intervals_match_the_curvatures_where_equal_classes_would_otherwise_swap()
    {
        var cohort = Simulated.Draw(PaperDesigns.Find("table1-a")! with { Rows = 600 }, 1);
        var (result, bootstrap) = Run(cohort, Two, 199);
        Assert.Equal(0, bootstrap.Failed);
        Assert.All(bootstrap.HazardRatios, ratio =>
        {
            var wald = result.Best.Coefficients.Single(one => (one.Class, one.Term) == (ratio.Class, ratio.Term));
            Assert.InRange(
                Math.Log(ratio.High!.Value / ratio.Low!.Value) / Math.Log(wald.High!.Value / wald.Low!.Value),
                0.7,
                1.4
            );
        });
        Assert.All(bootstrap.Curves, point => Assert.InRange(point.DecontaminatedSurvival, point.Low, point.High));
        Assert.Equal(1.0 / 200, bootstrap.ClassTest!.P);
    }

    [Fact]
    public void A_class_that_is_not_there_is_seldom_confirmed()
    {
        // With 9 resamples the least p is 0.1, which comes one time in ten. Five times in 15 has a chance near 1%.
        var design = new CohortDesign(
            [new(0.1)],
            [
                new(
                    1,
                    [
                        [0.5],
                    ]
                ),
            ],
            Rows: 120,
            CensoringRate: 0.03
        );
        var tests = Enumerable
            .Range(1, 15)
            .Select(seed => Run(Simulated.Draw(design, seed), Two, 9).Bootstrap.ClassTest!.P)
            .ToList();
        Assert.InRange(tests.Count(p => p <= 0.1), 0, 4);
        Assert.Contains(tests, p => p < 0.5);
    }

    [Fact]
    public void A_resample_without_a_rare_risk_is_counted_as_failed()
    {
        var cohort = new Cohort(
            [.. Enumerable.Range(1, 30).Select(i => (double)i)],
            [2, .. Enumerable.Repeat(1, 29)],
            [],
            ["1", "2"],
            []
        );
        var bootstrap = Run(cohort, Two with { Classes = [1] }, 200).Bootstrap;
        Assert.Equal(200 * Math.Pow(29.0 / 30, 30), bootstrap.Failed, 3 * Math.Sqrt(200 * 0.36 * 0.64));
        Assert.Null(bootstrap.ClassTest);
    }

    [Fact]
    public void Cohorts_drawn_from_a_fit_are_censored_like_the_data_and_give_the_fit_back()
    {
        var cohort = Simulated.Draw(
            ModelDesigns.All["class-covariates"] with
            {
                CensoringRate = 0.05,
                LastEntry = 3,
            },
            1
        );
        var settings = Two with { Models = ["class-covariates"] };
        var fitted = Plans.Fit(cohort, settings).Fitted;
        var drawn = NullCohort.Draw((MixtureModel)fitted.Model, fitted.Point, cohort, RandomStreams.Create(1, "test"));
        Assert.Equal(cohort.Events.Sum(), drawn.Events.Sum(), 3 * Math.Sqrt(cohort.Rows / 4.0));
        var again = Plans.Fit(drawn, settings).Fitted;
        Assert.All(again.Point, (value, i) =>
            Assert.Equal(fitted.Point[i], value, 3 * again.Covariance!.StandardError(i))
        );
    }

    [Fact]
    public void Classes_are_matched_as_a_whole_and_not_one_by_one() =>
        Assert.Equal(
            [1, 2, 0],
            ClassMatching.Match(
                [
                    [1, 0, 0],
                    [0, 1, 0],
                    [0, 0, 1],
                ],
                [
                    [0.5, 0, 0.9],
                    [0.4, 0.1, 0],
                    [0.1, 0.9, 0.1],
                ]
            )
        );

    private static (AnalysisResult Result, BootstrapResult Bootstrap) Run(
        Cohort cohort,
        FitSettings settings,
        int resamples
    )
    {
        var result = Plans.Fit(cohort, settings).Result;
        var plan = new BootstrapPlan(settings, cohort.Rows, result.Best.ToCell(), result.Best.Point, resamples);
        return (
            result,
            BootstrapResult.Summarise(
                result,
                "",
                cohort,
                plan.Outcome(Plans.Run(plan, cohort, settings.ForItems())),
                Cores.One
            )
        );
    }
}
