using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using MathNet.Numerics.Integration;

namespace Hicr.Engine.Tests.Frame.BaseHazards;

public sealed class BasisTests
{
    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 1.5)]
    [InlineData(false, 0)]
    [InlineData(false, 1.5)]
    public void The_cumulative_hazard_is_the_integral_of_the_hazard(bool isEven, double origin)
    {
        var basis = Basis.FromKnots(isEven ? Baseline.Even : Baseline.Quantile, [2, 4, 6, 8], origin);
        double[] rates = [0.3, 0, 1.1, 0.2];
        double sum = 0;
        for (var time = origin; time < 40; time += 0.25)
        {
            sum += GaussLegendreRule.Integrate(t => basis.Hazard(rates, t), time, time + 0.25, 16);
            Assert.Equal(sum, basis.CumulativeHazard(rates, time + 0.25), 1e-9);
        }
    }

    [Fact]
    public void Even_bumps_have_half_their_spacing_as_width()
    {
        // The other knots are 2σ and 4σ from the first, where their bumps are e⁻² and e⁻⁸.
        var basis = Basis.FromKnots(Baseline.Even, [0, 5, 10], origin: 0);
        var expected = 1 / (1 + Math.Exp(-2) + Math.Exp(-8));
        Assert.Equal(expected, basis.Hazard(rates: [1, 0, 0], time: 0), 1e-15);
    }

    [Fact]
    public void Quantile_hats_are_linear_in_log_time()
    {
        var basis = Basis.FromKnots(Baseline.Quantile, [1, 100], origin: 0);
        Assert.Equal(0.5, basis.Hazard(rates: [1, 0], time: 10), 1e-15);
    }

    [Fact]
    public void Quantile_knots_ignore_the_censored_and_time_zero_and_merge_when_equal()
    {
        // The levels for K = 3 are 0, ¼, ¾ and 1, which are ranks 1, 2, 6 and 8 of the eight positive event times.
        double[] times = [0, 1, 1, 3, 4, 5, 6, 7, 8, 99];
        int[] outcomes = [1, 1, 1, 1, 1, 1, 1, 1, 1, 0];
        var cohort = new Cohort(times, outcomes, Z: [], Risks: ["1"], Covariates: []);
        Assert.Equal([1, 6, 8], Basis.FromCohort(cohort, Baseline.Quantile, 3).KnotTimes);
    }
}
