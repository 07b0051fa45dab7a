using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Results;

public sealed class CensoringRiskTests
{
    [Fact]
    public void Random_censoring_fails_the_test_one_time_in_twenty()
    {
        var design = new CohortDesign(
            [new(0.1)],
            [
                new(
                    1,
                    [
                        [1, 0],
                    ]
                ),
            ],
            Rows: 300,
            CensoringRate: 0.1
        );
        var failures = Enumerable
            .Range(1, 400)
            .Count(seed =>
            {
                var cohort = Simulated.Draw(design, seed);
                var wider = CensoringRisk.Add(cohort, DataSummary.Describe(cohort)).Cohort;
                return !CensoringRisk
                    .Test(
                        Plans
                            .Fit(
                                wider,
                                new()
                                {
                                    Classes = [1],
                                    Knots = [0],
                                    Baselines = [Baseline.Even],
                                }
                            )
                            .Fitted
                    )!
                    .CompatibleWithZero;
            });
        Assert.Equal(20, failures, 3 * Math.Sqrt(400 * 0.05 * 0.95));
    }
}
