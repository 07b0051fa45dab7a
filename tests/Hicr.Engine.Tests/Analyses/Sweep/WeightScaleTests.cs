using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Sweep;

public sealed class WeightScaleTests
{
    [Fact]
    public void Weights_that_bear_on_nothing_get_Kishs_scale()
    {
        // Half weigh 1 and half 9, so Σw/Σw² = 10/82.
        var cohort = Simulated.Draw(Simulated.OneClass(rate: 0.1, 0.5, 0) with { Rows = 20_000 }, seed: 1);
        var weighted = cohort with { SamplingWeights = [.. cohort.Time.Select((_, row) => row % 2 == 0 ? 1.0 : 9)] };

        var (scaled, summary) = WeightScale.Apply(weighted, DataSummary.Describe(weighted));

        Assert.Equal(1, summary.Weights!.Scale * 82 / 10, 0.15);
        Assert.Equal(9 * summary.Weights.Scale, scaled.SamplingWeights![1], 1e-14);
    }

    [Fact]
    public void A_case_cohort_sample_gets_the_scale_at_which_the_mean_design_effect_is_1()
    {
        var sample = Simulated.Draw(StudyDesigns.All["case-cohort"] with { Rows = 5000 }, seed: 1);
        var scaled = WeightScale.Apply(sample, DataSummary.Describe(sample)).Cohort;

        // The robust covariance is H⁻¹·J·H⁻¹, so its product with the curvature H has the trace that is wanted.
        var settings = new FitSettings
        {
            Classes = [1],
            Knots = [4],
            Baselines = [Baseline.Quantile],
        };
        var plan = SweepPlan.For(settings, scaled);
        var outcome = plan.Outcome(Plans.Run(plan, scaled, settings.ForItems()));
        var robust = ResultBuilder
            .Build(scaled, DataSummary.Describe(scaled), settings, outcome)
            .Fitted.Covariance!.Matrix;
        var trace = robust
            .Index()
            .Sum(row => row.Item.Select((entry, j) => entry * outcome.Curvature![j, row.Index]).Sum());

        Assert.Equal(robust.Where((row, i) => row[i] > 0).Count(), trace, 0.01);
    }
}
