using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Likelihood;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Inference.Curves;

public sealed class WeightedBandTests
{
    [Fact]
    public void A_case_cohort_band_is_as_wide_as_refitting_to_resamples_shows()
    {
        const int Resamples = 400;
        var design = Simulated.OneClass(rate: 0.002, 1.5) with { Rows = 6000, EndOfTrial = 20, Subcohort = 0.1 };
        var sample = Simulated.Draw(design, seed: 1);
        var settings = new FitSettings
        {
            Classes = [1],
            Knots = [0],
            Baselines = [Baseline.Quantile],
        };

        var random = RandomStreams.Create(1, "resamples");
        var draws = Enumerable
            .Range(0, Resamples)
            .Select(_ => sample.Subset([.. sample.Time.Select(_ => random.Next(sample.Rows))]));
        var withoutErrors = settings with { Errors = ErrorMethod.None };
        var spread = MathNet.Numerics.Statistics.Statistics.StandardDeviation(
            draws.Select(draw => Survival(draw, withoutErrors).Value)
        );

        // The resamples leave an error of 3.5% in the spread, and the band's groups one of 4.4%. This allows three of
        // both.
        var band = Survival(sample, settings);
        Assert.Equal(1, (band.High - band.Low) / (2 * ParameterCovariance.Z95 * spread), 0.17);
    }

    [Fact]
    public void The_last_influence_is_how_far_the_prior_has_pulled_the_fit()
    {
        var design = Simulated.OneClass(rate: 0.002, 1.5) with { Rows = 6000, EndOfTrial = 20, Subcohort = 0.1 };
        var sample = Simulated.Draw(design, seed: 1);
        var settings = new FitSettings
        {
            Classes = [1],
            Knots = [0],
            Baselines = [Baseline.Quantile],
        };
        var withPrior = Plans.Fit(sample, settings).Fitted;
        var withoutPrior = Plans.Fit(sample, settings with { Prior = Prior.None }).Fitted;

        // The first parameter is the slope. The influence is right to first order in the pull.
        var pull = withoutPrior.Point[0] - withPrior.Point[0];
        Assert.Equal(1, withPrior.Influences!.OnPoint[^1][0] / pull, 0.02);
    }

    private static Estimate Survival(Cohort cohort, FitSettings settings)
    {
        var curves = GroupCurves.Compute(
            Plans.Fit(cohort, settings).Fitted,
            cohort,
            [Population.Everybody],
            [10],
            Cores.One
        );
        return curves[0].At(CurveKind.DecontaminatedSurvival, risk: 0, time: 0);
    }
}
