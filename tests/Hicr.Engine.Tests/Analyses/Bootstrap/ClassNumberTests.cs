using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Resampling;
using Hicr.Engine.Models.Mixtures;
using Hicr.Testing;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Tests.Analyses.Bootstrap;

/// <summary>The test of L classes against L − 1, and the cohorts that it draws from the smaller model.</summary>
public sealed class ClassNumberTests
{
    [Fact]
    public void A_class_that_is_not_there_is_confirmed_as_often_as_the_p_value_says()
    {
        // With B resamples a true null gives each of the p-values 1/(B + 1), …, 1 equally often. So many small
        // bootstraps tell more about the error rate than a few large ones. At the level 0.2 up to 56 of 200
        // pass, where twice the error rate would give 80 ± 7.
        const int Cohorts = 200;
        const int Resamples = 4;
        var design = Simulated.OneClass(rate: 0.1, slopes: 0.5) with { Rows = 60, CensoringRate = 0.03 };
        List<double> pValues = [];
        for (var seed = 1; seed <= Cohorts; seed++)
        {
            var settings = Bootstraps.TwoClasses with { Seed = seed };
            var bootstrap = Bootstraps.Run(Simulated.Draw(design, seed), settings, Resamples).Bootstrap;
            pValues.Add(bootstrap.ClassTest!.P!.Value);
        }

        foreach (var level in (double[])[0.2, 0.4, 0.6])
        {
            var confirmed = new Binomial(level, Cohorts);
            Assert.Equal(confirmed.Mean, pValues.Count(p => p <= level), 3 * confirmed.StdDev);
        }
    }

    [Fact]
    public void The_observed_gain_comes_from_the_search_that_the_null_cohorts_get()
    {
        var cohort = Simulated.TableOneB(150, 1);
        var settings = Bootstraps.TwoClasses with { Classes = [3] };
        var result = Plans.Fit(cohort, settings).Result;
        var cell = result.Best.PlaceInGrid();
        var plan = new BootstrapPlan(settings, cohort.Rows, cell, result.Best.Point, resamples: 4);
        var outcome = plan.Outcome(Plans.Run(plan, cohort, settings.ForItems()));

        // As if the fit's wider search had found a far better optimum.
        var widelySearched = result with
        {
            Best = result.Best with { LogLikelihood = result.Best.LogLikelihood + 50 },
        };
        var test = BootstrapResult.Summarise(widelySearched, "", cohort, outcome, Cores.One).ClassTest!;

        var (fits, _) = SmallSweep.Run(cohort, cell, settings.ForItems(), NullItem.Restarts, CancellationToken.None);
        Assert.Equal(2 * (fits[1].LogLikelihood - fits[0].LogLikelihood), test.Statistic);
    }

    [Fact]
    public void Cohorts_drawn_from_a_fit_are_censored_like_the_data_and_give_the_fit_back()
    {
        var design = ModelDesigns.All["class-covariates"] with { CensoringRate = 0.05, LastEntry = 3 };
        var cohort = Simulated.Draw(design, 1);
        var settings = Bootstraps.TwoClasses with { Models = ["class-covariates"] };
        var fitted = Plans.Fit(cohort, settings).Fitted;
        var drawn = NullCohort.Draw((MixtureModel)fitted.Model, fitted.Point, cohort, RandomStreams.Create(1, "test"));

        // A count among n people has a variance of at most n/4.
        Assert.Equal(cohort.Events.Sum(), drawn.Events.Sum(), 3 * Math.Sqrt(cohort.Rows / 4.0));
        var refitted = Plans.Fit(drawn, settings).Fitted;
        for (var i = 0; i < fitted.Point.Length; i++)
            Assert.Equal(fitted.Point[i], refitted.Point[i], 3 * refitted.Covariance!.StandardError(i));
    }
}
