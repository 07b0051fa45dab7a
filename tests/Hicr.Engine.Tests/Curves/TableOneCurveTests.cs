using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Curves;
using Hicr.Testing;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Tests.Curves;

/// <summary>The paper's section 5.2: survival in the quartiles of the first covariate, on the designs of its Table 1.</summary>
public sealed class TableOneCurveTests
{
    private const double Quartile = 0.67449;

    [Theory]
    [InlineData("table1-a", 0)]
    [InlineData("table1-b", 1)]
    [InlineData("table1-c", -1)]
    public void Decontaminated_curves_find_the_truth_that_Kaplan_Meier_misses(string design, int direction)
    {
        var cohort = Simulated.Draw(PaperDesigns.Find(design)!, 1);
        var fitted = Plans
            .Fit(
                cohort,
                new()
                {
                    Classes = [1, 2],
                    Knots = [1],
                    Baselines = [Baseline.Even],
                    Restarts = 4,
                }
            )
            .Fitted;
        var raw = cohort.Z[0].Select(z => z * cohort.Covariates[0].Sd + cohort.Covariates[0].Mean);
        var quartiles = new Grouping(
            "z1",
            ["lower", "middle", "upper"],
            [
                .. raw.Select(z =>
                    z < -Quartile ? 0
                    : z > Quartile ? 2
                    : 1
                ),
            ]
        );
        var misses = new List<double>();
        foreach (
            var group in CohortCurves
                .Compute(fitted with { Covariance = null }, cohort, [quartiles], Cores.One)
                .Splits[0]
                .Groups
        )
        {
            foreach (var (t, time) in group.Fitted.Times.Index())
            {
                var exact = Exact(group.Label == "middle", time);
                Assert.Equal(exact, group.Fitted[CurveKind.DecontaminatedSurvival, 0, t], 0.05);
                if (group.Observed.AtRisk(time) < 25)
                    continue;

                // A whole curve is compared, so the margin is a simultaneous one: three errors, where an interval is about four wide.
                var observed = group.Observed.KaplanMeier(0, time);
                Assert.Equal(
                    observed.Value,
                    group.Fitted[CurveKind.CrudeSurvival, 0, t],
                    0.01 + 0.75 * (observed.High - observed.Low)
                );
                misses.Add(observed.Value - exact);
            }
        }

        // False protectivity in B lifts Kaplan–Meier above the truth, and false exposure in C pushes it below.
        if (direction == 0)
            Assert.InRange(misses.Max(Math.Abs), 0, 0.1);
        else
            Assert.True(
                misses.Max(miss => direction * miss) > 0.1 && direction * misses.Average() > 0.03,
                $"{misses.Min()} to {misses.Max()}"
            );
    }

    private static double Exact(bool isMiddle, double time) =>
        2
        * Integrate.GaussLegendre(
            z =>
                Normal.PDF(0, 1, z)
                * (Math.Exp(-time / 20 * Math.Exp(2 * z)) + Math.Exp(-time / 20 * Math.Exp(-2 * z))),
            isMiddle ? 0 : Quartile,
            isMiddle ? Quartile : 8,
            64
        );
}
