using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Testing;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Tests.Analyses.Results;

/// <summary>The test of whether censoring, taken as a risk, depends on anything.</summary>
public sealed class CensoringRiskTests
{
    [Fact]
    public void Random_censoring_fails_the_test_one_time_in_twenty()
    {
        const int Cohorts = 400;
        var design = Simulated.OneClass(rate: 0.1, slopes: [1, 0]) with { Rows = 300, CensoringRate = 0.1 };
        var failures = Enumerable.Range(1, Cohorts).Count(seed => !Passes(Simulated.Draw(design, seed)));

        var expected = new Binomial(0.05, Cohorts);
        Assert.Equal(expected.Mean, failures, 3 * expected.StdDev);
    }

    private static bool Passes(Cohort cohort)
    {
        var settings = new FitSettings
        {
            Classes = [1],
            Knots = [0],
            Baselines = [Baseline.Even],
        };
        var withCensoringRisk = CensoringRisk.Add(cohort, DataSummary.Describe(cohort)).Cohort;
        var fitted = Plans.Fit(withCensoringRisk, settings).Fitted;
        return CensoringRisk.Test(fitted)!.CompatibleWithZero;
    }
}
