using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Resampling;
using Hicr.Engine.Models.Likelihood;
using Hicr.Testing;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Tests.Analyses.Bootstrap;

/// <summary>The percentile intervals from rows drawn with replacement.</summary>
public sealed class BootstrapTests
{
    /// <summary>The share of resamples beyond each limit of a 95% interval.</summary>
    private const double Tail = 0.025;
    private static readonly double Z95 = Normal.InvCDF(0, 1, 1 - Tail);

    [Fact]
    public void Intervals_have_the_width_of_95_percent_ones()
    {
        const int GroupSize = 200;
        const int Resamples = 1999;
        var settings = Bootstraps.OneClass with { Prior = Prior.None };
        var bootstrap = Bootstraps.Run(TwoExponentialGroups(GroupSize), settings, Resamples).Bootstrap;

        // This is 6%. A 90% interval would be 16% narrower, and a 99% one 31% wider.
        var tolerance = 3 * RelativeErrorOfWidth(Resamples);

        // The log of a rate that rests on n events has the variance 1/n.
        var ratio = Assert.Single(bootstrap.HazardRatios);
        var ratioWidth = Math.Log(ratio.High!.Value / ratio.Low!.Value);
        Assert.Equal(1, ratioWidth / (2 * Z95 * Math.Sqrt(2.0 / GroupSize)), tolerance);

        // log(−log S) is the log of the rate that both groups share, plus a constant.
        var survival = bootstrap.Curves.First(point => point.Time > 0);
        var survivalWidth = Math.Log(Math.Log(survival.Low) / Math.Log(survival.High));
        Assert.Equal(1, survivalWidth / (2 * Z95 * Math.Sqrt(0.5 / GroupSize)), tolerance);
    }

    [Fact]
    public void Intervals_match_the_curvatures_where_equal_classes_would_otherwise_swap()
    {
        var cohort = Simulated.Draw(PaperDesigns.Find("table1-a")! with { Rows = 600 }, 1);
        var (fit, bootstrap) = Bootstraps.Run(cohort, Bootstraps.TwoClasses, 199);

        Assert.Equal(0, bootstrap.Failed);
        Assert.NotEmpty(bootstrap.HazardRatios);
        foreach (var ratio in bootstrap.HazardRatios)
        {
            var wald = fit.Coefficients.Single(other => other.Class == ratio.Class && other.Term == ratio.Term);
            var width = Math.Log(ratio.High!.Value / ratio.Low!.Value);
            var waldWidth = Math.Log(wald.High!.Value / wald.Low!.Value);

            // Chance in the cohort and in the resamples moves a width by about 12%. Swapped classes would multiply it.
            Assert.InRange(width / waldWidth, 0.7, 1.4);
        }

        Assert.All(bootstrap.Curves, point => Assert.InRange(point.DecontaminatedSurvival, point.Low, point.High));
        Assert.Equal(1.0 / 200, bootstrap.ClassTest!.P);
    }

    [Fact]
    public void A_resample_without_a_rare_risk_is_counted_as_failed()
    {
        const int Rows = 30;
        const int Resamples = 200;
        double[] times = [.. Enumerable.Range(1, Rows)];
        int[] outcomes = [2, .. Enumerable.Repeat(1, Rows - 1)];
        var cohort = new Cohort(times, outcomes, [], ["1", "2"], []);
        var bootstrap = Bootstraps.Run(cohort, Bootstraps.OneClass, Resamples).Bootstrap;

        var failures = new Binomial(Math.Pow(1 - 1.0 / Rows, Rows), Resamples);
        Assert.Equal(failures.Mean, bootstrap.Failed, 3 * failures.StdDev);
        Assert.Null(bootstrap.ClassTest);
    }

    [Fact]
    public void Classes_are_matched_as_a_whole_and_not_one_by_one()
    {
        // Three people's probabilities, as [class][person].
        double[][] original =
        [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ];
        double[][] refitted =
        [
            [0.5, 0, 0.9],
            [0.4, 0.1, 0],
            [0.1, 0.9, 0.1],
        ];
        Assert.Equal([1, 2, 0], ClassMatching.Match(original, refitted));
    }

    /// <summary>
    /// Two groups whose event times are the quantiles of one exponential distribution. Resampling them is like drawing
    /// from it, so the only chance left is that of the resamples.
    /// </summary>
    private static Cohort TwoExponentialGroups(int size)
    {
        var times = new double[2 * size];
        var group = new double[2 * size];
        for (var row = 0; row < times.Length; row++)
        {
            times[row] = Exponential.InvCDF(1, (row % size + 0.5) / size);
            group[row] = row < size ? 0 : 1;
        }

        return Cohort.FromRaw(times, [.. Enumerable.Repeat(1, times.Length)], [group], ["1"], ["group"]);
    }

    /// <summary>
    /// Of B normal draws, the quantiles p and 1 − p each have the variance p(1 − p)/(Bφ²), and their covariance is
    /// p²/(Bφ²), where φ is the density there. So their distance, 2z, has the variance 2p(1 − 2p)/(Bφ²).
    /// </summary>
    private static double RelativeErrorOfWidth(int resamples)
    {
        var error = Math.Sqrt(2 * Tail * (1 - 2 * Tail) / resamples) / Normal.PDF(0, 1, Z95);
        return error / (2 * Z95);
    }
}
