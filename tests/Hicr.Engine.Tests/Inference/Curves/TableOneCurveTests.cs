using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Curves;
using Hicr.Testing;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Tests.Inference.Curves;

/// <summary>The paper's section 5.2: survival in the quartiles of the first covariate, on its Table 1.</summary>
public sealed class TableOneCurveTests
{
    // The upper quartile of a standard Gaussian.
    private const double Quartile = 0.67449;

    [Theory]
    [InlineData("table1-a", 0)]
    [InlineData("table1-b", 1)]
    [InlineData("table1-c", -1)]
    public void Decontaminated_curves_find_the_truth_that_Kaplan_Meier_misses(string design, int direction)
    {
        var cohort = Simulated.Draw(PaperDesigns.Find(design)!, 1);
        var settings = new FitSettings
        {
            Classes = [1, 2],
            Knots = [1],
            Baselines = [Baseline.Even],
            Restarts = 4,
        };
        var fitted = Plans.Fit(cohort, settings).Fitted with { Covariance = null };
        var curves = CohortCurves.Compute(fitted, cohort, [TrueQuartiles(cohort)], Cores.One);

        List<double> misses = [];
        foreach (var group in curves.Splits[0].Groups)
        {
            foreach (var (t, time) in group.Fitted.Times.Index())
            {
                var exact = ExactSurvival(group.Label == "middle", time);
                Assert.Equal(exact, group.Fitted[CurveKind.DecontaminatedSurvival, 0, t], 0.05);
                if (group.Observed.AtRisk(time) < 25)
                    continue;

                // A whole curve is compared, so the margin is three standard errors. An interval is about four wide.
                var observed = group.Observed.KaplanMeier(0, time);
                var margin = 0.01 + 0.75 * (observed.High - observed.Low);
                Assert.Equal(observed.Value, group.Fitted[CurveKind.CrudeSurvival, 0, t], margin);
                misses.Add(observed.Value - exact);
            }
        }

        if (direction == 0)
        {
            Assert.InRange(misses.Max(Math.Abs), 0, 0.1);
            return;
        }

        // False protectivity in B lifts Kaplan–Meier above the truth, and false exposure in C pushes it below.
        var largestMiss = misses.Max(miss => direction * miss);
        var meanMiss = direction * misses.Average();
        Assert.True(largestMiss > 0.1 && meanMiss > 0.03, $"{misses.Min()} to {misses.Max()}");
    }

    /// <summary>Cut at the quartiles of the population, for which the exact curves hold.</summary>
    private static Grouping TrueQuartiles(Cohort cohort)
    {
        var covariate = cohort.Covariates[0];
        var groups = Array.ConvertAll(cohort.Z[0], z => GroupNumber(z * covariate.Sd + covariate.Mean));
        return new Grouping("z1", ["lower", "middle", "upper"], groups);

        static int GroupNumber(double value) =>
            value switch
            {
                < -Quartile => 0,
                > Quartile => 2,
                _ => 1,
            };
    }

    /// <summary>
    /// The mean over a group of ½·(exp(−t/20·e^(2z)) + exp(−t/20·e^(−2z))). That is even in z, so the outer quartiles
    /// are alike, and each group's mean is an integral over a quarter of the population.
    /// </summary>
    private static double ExactSurvival(bool isMiddle, double time)
    {
        var from = isMiddle ? 0 : Quartile;
        var to = isMiddle ? Quartile : 8;
        return 4 * Integrate.GaussLegendre(z => Normal.PDF(0, 1, z) * Survival(z), from, to, 64);

        double Survival(double z) => (InClass(2 * z) + InClass(-2 * z)) / 2;
        double InClass(double logRelativeHazard) => Math.Exp(-time / 20 * Math.Exp(logRelativeHazard));
    }
}
