using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Sensitivity;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Inference.Sensitivity;

/// <summary>
/// The curves under an assumed tie, against closed forms that are written out here in plain arithmetic.
/// </summary>
public sealed class SensitivityTests
{
    // Frank's θ for Kendall's τ = 0.5, from SciPy.
    private const double Theta = 5.736282707020242;

    private static readonly double[] Times = [0, 1, 5, 10];

    [Theory]
    [InlineData(-0.25, -2.3719295189156635)]
    [InlineData(0.5, Theta)]
    [InlineData(0.8, 18.191539750851604)]
    public void Kendalls_tau_gives_Franks_theta(double tau, double theta) =>
        Assert.Equal(theta, new FrankCopula(tau).Theta, 1e-9);

    [Fact]
    public void With_constant_hazards_the_curve_and_its_band_are_in_closed_form()
    {
        var cohort = DrawTied(rows: 500);
        var fitted = FitOneClass(cohort, knots: 0);
        var curve = Curves(fitted, cohort, tau: 0.5)[0];

        Assert.Equal(new Estimate(1, 1, 1), curve[0], (x, y) => Math.Abs(x.Low - y.Low) < 1e-12);
        for (var t = 1; t < Times.Length; t++)
        {
            // Each risk has a constant share of the hazard, so S̃ = g⁻¹(share·g(S)). A point holds √ξ.
            double Survival(double[] point)
            {
                var total = point[0] * point[0] + point[1] * point[1];
                return InverseGenerator(point[0] * point[0] / total * Generator(Math.Exp(-total * Times[t])));
            }

            var survival = Survival(fitted.Point);
            var error = fitted.Covariance!.StandardErrors(
                point => [Math.Log(-Math.Log(Survival(point)))],
                fitted.Point
            );
            Assert.Equal(survival, curve[t].Value, 1e-9);
            Assert.Equal(Math.Pow(survival, Math.Exp(1.959964 * error[0])), curve[t].Low, 1e-5);
        }
    }

    [Fact]
    public void Without_covariates_it_follows_the_copula_graphic_estimator_to_the_truth()
    {
        var cohort = DrawTied(rows: 20_000);
        var fitted = FitOneClass(cohort, knots: 8);
        var curve = Curves(fitted, cohort, tau: 0.5)[0];

        // A share of 20,000 people has a standard error of at most 0.0035.
        for (var t = 1; t < Times.Length; t++)
        {
            Assert.Equal(CopulaGraphic(cohort, Times[t]), curve[t].Value, 0.0035);
            Assert.Equal(Math.Exp(-0.05 * Times[t]), curve[t].Value, 3 * 0.0035);
        }

        var withoutTie = Independent(fitted, cohort)[CurveKind.DecontaminatedSurvival, 0, 3];
        Assert.True(withoutTie > Math.Exp(-0.5) + 0.1);
    }

    [Fact]
    public void Thinning_a_large_group_hardly_changes_its_curves()
    {
        var cohort = Simulated.TableOneB(20_000, 1);
        var settings = new FitSettings
        {
            Classes = [2],
            Knots = [1],
            Baselines = [Baseline.Even],
            Restarts = 2,
            Errors = ErrorMethod.None,
        };
        var fitted = Plans.Fit(cohort, settings).Fitted;

        var thinned = Curves(fitted, cohort, tau: 0.5).SelectMany(risk => risk);
        var whole = Curves(fitted, cohort, tau: 0.5, cohort.Rows).SelectMany(risk => risk);
        Assert.NotEqual(whole, thinned);
        Assert.Equal(whole, thinned, (x, y) => Math.Abs(x.Value - y.Value) < 1e-3);
    }

    [Theory]
    [InlineData(0.333, -0.9, 0.34)]
    [InlineData(0.333, -0.315, -0.32)]
    [InlineData(0.795, -0.9, 0.8)]
    [InlineData(0.85, -0.9, null)]
    public void The_tipping_point_is_the_weakest_tie_that_reverses(double upper, double lower, double? expected) =>
        Assert.Equal(expected, TippingPoint.Find(tau => (upper - tau) * (tau - lower)));

    private static double Generator(double s) => -Math.Log((Math.Exp(-Theta * s) - 1) / (Math.Exp(-Theta) - 1));

    private static double InverseGenerator(double u) => -Math.Log(1 + Math.Exp(-u) * (Math.Exp(-Theta) - 1)) / Theta;

    /// <summary>
    /// Rivest and Wells's g⁻¹(Σ g(π − 1/n) − g(π)) over the events, where π is the share still at risk.
    /// </summary>
    private static double CopulaGraphic(Cohort cohort, double time)
    {
        double sum = 0;
        var byTime = Enumerable.Range(0, cohort.Rows).OrderBy(row => cohort.Time[row]);
        foreach (var (gone, row) in byTime.Index())
        {
            var atRisk = 1 - (double)gone / cohort.Rows;
            if (cohort.Time[row] <= time && cohort.Outcome[row] == 1)
                sum += Generator(atRisk - 1.0 / cohort.Rows) - Generator(atRisk);
        }
        return InverseGenerator(sum);
    }

    /// <summary>Two exponential times with the rates 0.05 and 0.08, whose survivals have Frank's copula.</summary>
    private static Cohort DrawTied(int rows)
    {
        var random = RandomStreams.Create(1, "tied");
        var times = new double[rows];
        var outcomes = new int[rows];
        for (var row = 0; row < rows; row++)
        {
            // v is drawn given u, by inverting the copula's conditional distribution at w.
            var u = 1 - random.NextDouble();
            var w = 1 - random.NextDouble();
            var v = -Math.Log(1 + w * (Math.Exp(-Theta) - 1) / (w + (1 - w) * Math.Exp(-Theta * u))) / Theta;
            var first = -Math.Log(u) / 0.05;
            var second = -Math.Log(v) / 0.08;
            times[row] = Math.Min(first, second);
            outcomes[row] = first < second ? 1 : 2;
        }
        return Cohort.FromRaw(times, outcomes, columns: [], ["1", "2"], names: []);
    }

    private static FittedModel FitOneClass(Cohort cohort, int knots) =>
        Plans
            .Fit(
                cohort,
                new FitSettings
                {
                    Classes = [1],
                    Knots = [knots],
                    Baselines = [Baseline.Quantile],
                }
            )
            .Fitted;

    private static CurveSet Independent(FittedModel fitted, Cohort cohort) =>
        GroupCurves.Compute(fitted, cohort, [Population.Everybody], Times, Cores.One)[0];

    /// <summary>As [risk][time].</summary>
    private static Estimate[][] Curves(
        FittedModel fitted,
        Cohort cohort,
        double tau,
        int people = GroupSensitivity.CurvePeople
    )
    {
        var group = new GroupSensitivity(fitted, cohort, Population.Everybody, Independent(fitted, cohort), people);
        return group.Curves([new FrankCopula(tau)], Cores.One)[0];
    }
}
