using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.LatentClass;
using Hicr.Engine.Models.Mixtures;
using Hicr.Testing;
using static Hicr.Engine.Inference.Curves.CurveKind;

namespace Hicr.Engine.Tests.Inference.Curves;

/// <summary>Curves and their bands against closed forms and slower, plainer computations.</summary>
public sealed class CurveAccuracyTests
{
    private static readonly double[] Times = [0.001, 1, 10];

    [Theory]
    [InlineData(0)]
    [InlineData(-3)]
    [InlineData(2)]
    [InlineData(8)]
    public void Incidence_under_constant_hazards_of_any_size_equals_its_closed_form(double z)
    {
        var curves = Predict(TwoClasses(knots: [5], firstRates: [0.2], secondRates: [0.1]), z);
        foreach (var (t, time) in Times.Index())
        {
            var exact =
                0.5 * Incidence(0.2 * Math.Exp(2 * z), 0.1 * Math.Exp(3 * z))
                + 0.5 * Incidence(0.2 * Math.Exp(-2 * z), 0.1);
            Assert.Equal(exact, curves[CumulativeIncidence, 0, t], 1e-4);

            double Incidence(double own, double other) => own / (own + other) * (1 - Math.Exp(-(own + other) * time));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5)]
    public void Integrals_of_a_hazard_that_is_steep_near_zero_equal_a_very_fine_sum(double z)
    {
        var fitted = TwoClasses([1e-7, 1e-4, 0.05, 10], [5000, 80, 1, 0.01], [0, 0.1, 0.3, 0.2]);
        var curves = Predict(fitted, z);

        // The midpoint rule in log time, from 10·e⁻⁴⁰ to 10.
        const int Steps = 40_000;
        const double Width = 40.0 / Steps;
        double[] midpoints = [.. Enumerable.Range(0, Steps).Select(i => 10 * Math.Exp((i + 0.5) * Width - 40))];
        var hazards = fitted.Model.Hazards(fitted.Point, midpoints);
        hazards.Evaluate(new Profile([z]));
        for (var r = 0; r < 2; r++)
        {
            double incidence = 0;
            double crudeCumulativeHazard = 0;
            for (var i = 0; i < Steps; i++)
            {
                var events = hazards.EventDensity[r][i] * midpoints[i] * Width;
                incidence += events;
                crudeCumulativeHazard += events / hazards.Survival[i];
            }

            Assert.Equal(incidence, curves[CumulativeIncidence, r, 2], 1e-4);
            Assert.Equal(Math.Exp(-crudeCumulativeHazard), curves[CrudeSurvival, r, 2], 1e-4);
        }
    }

    [Fact]
    public void The_band_of_a_constant_hazard_is_the_one_from_algebra()
    {
        // With ξ = θ², log(−log S) = 2·log θ + log t, whose error is 2σ/θ = 0.2.
        var model = new LatentClassModel(new ModelShape(1, 1, 0, Basis.FromKnots(Baseline.Quantile, [1], 0)));
        double[] variance = [0.05 * 0.05];
        var fitted = new FittedModel(model, [0.5], new ParameterCovariance([variance]));
        var cohort = new Cohort(Time: [1], Outcome: [0], Z: [], Risks: ["1"], Covariates: []);
        var ofPerson = PersonCurves.Predict(fitted, cohort, times: [4], Cores.One);
        var ofGroup = GroupCurves.Compute(fitted, cohort, [Population.Everybody], times: [4], Cores.One);

        var factor = Math.Exp(ParameterCovariance.Z95 * 0.2);
        foreach (var curves in ofPerson.Concat(ofGroup))
        {
            Assert.Equal(Math.Exp(-factor), curves.At(DecontaminatedSurvival, 0, 0).Low, 1e-5);
            Assert.Equal(1 - Math.Exp(-1 / factor), curves.At(CumulativeIncidence, 0, 0).Low, 1e-5);
            Assert.Equal(0.25 * factor, curves.At(CurveKind.BaseHazard, 0, 0).High, 1e-5);
        }
    }

    [Fact]
    public void Bands_use_the_whole_covariance()
    {
        var cohort = Simulated.TableOneB(200, 1);
        var fitted = FitTwoClasses(cohort);
        var expected = fitted.Covariance!.StandardErrors(
            point => Curves(fitted with { Point = point, Covariance = null }).Transformed(),
            fitted.Point
        );
        Assert.Equal(expected, Curves(fitted).Variances!.Select(Math.Sqrt), (a, b) => Math.Abs(a / b - 1) < 1e-3);

        CurveSet Curves(FittedModel model) =>
            GroupCurves.Compute(model, cohort, [Population.Everybody], [10], Cores.One)[0];
    }

    [Fact]
    public void Thinning_changes_the_width_of_a_probabilitys_band_by_under_a_tenth()
    {
        double[] first = [1, -0.5, 0.3, 0, 0, 0.2, 0, 0];
        double[] second = [-1, 0, 0.5, 0.4, 0, 0, 0, 0];
        RiskDesign[] risks = [new(Rate: 0.05), new(Rate: 0.08)];
        ClassDesign[] classes = [new(Weight: 0.6, [first, second]), new(Weight: 0.4, [second, first])];
        var cohort = Simulated.Draw(new CohortDesign(risks, classes, Rows: 5000, EndOfTrial: 30), 1);
        var fitted = FitTwoClasses(cohort);

        var upperQuartile = new Population(row => cohort.Z[0][row] > 0.67);
        Population[] populations = [Population.Everybody, upperQuartile, Population.InClass(1)];
        double[] times = [1, 5, 15, 30];
        var thinned = GroupCurves.Compute(fitted, cohort, populations, times, Cores.One);
        var whole = GroupCurves.Compute(fitted, cohort, populations, times, new Cores(2), bandPeople: cohort.Rows);

        // The probabilities come before the hazards.
        var probabilities = (int)DecontaminatedHazard * risks.Length * times.Length;
        var changes = thinned.Zip(whole, WidthChanges).ToList();
        var ofProbabilities = changes.SelectMany(group => group[..probabilities]).ToList();
        var largest = changes.Max(group => group.Max());
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"Probabilities: mean {ofProbabilities.Average():P1}, most {ofProbabilities.Max():P1}. "
                + $"All curves: most {largest:P1}."
        );
        Assert.InRange(ofProbabilities.Max(), 0, 0.1);
        Assert.InRange(largest, 0, 0.15);
        Assert.Equal(whole[0].Transformed(), thinned[0].Transformed(), (a, b) => Math.Abs(a - b) < 1e-6);

        var onThreeThreads = GroupCurves.Compute(fitted, cohort, populations, times, new Cores(3));
        Assert.Equal(thinned[0].Variances, onThreeThreads[0].Variances);
    }

    /// <summary>The relative change in the width of each band.</summary>
    private static double[] WidthChanges(CurveSet thinned, CurveSet whole) =>
        [.. thinned.Variances!.Zip(whole.Variances!, (rough, exact) => Math.Abs(Math.Sqrt(rough / exact) - 1))];

    private static FittedModel FitTwoClasses(Cohort cohort)
    {
        var settings = new FitSettings
        {
            Classes = [2],
            Knots = [1],
            Baselines = [Baseline.Even],
            Restarts = 2,
        };
        return Plans.Fit(cohort, settings).Fitted;
    }

    private static CurveSet Predict(FittedModel fitted, double z)
    {
        double[] column = [z];
        var person = new Cohort(Time: [0], Outcome: [0], [column], Risks: ["1", "2"], [new Covariate("z", 0, 1)]);
        return PersonCurves.Predict(fitted, person, Times, Cores.One).Single();
    }

    /// <summary>Equal classes whose slopes for the two risks are (2, 3) and (−2, 0).</summary>
    private static FittedModel TwoClasses(double[] knots, double[] firstRates, double[] secondRates)
    {
        var model = new LatentClassModel(new ModelShape(2, 2, 1, Basis.FromKnots(Baseline.Quantile, knots, 0)));
        return new FittedModel(model, model.Pack([WithSlopes(2, 3), WithSlopes(-2, 0)]), null);

        ClassProfile WithSlopes(double firstSlope, double secondSlope)
        {
            double[] firstBeta = [0, firstSlope];
            double[] secondBeta = [0, secondSlope];
            return new ClassProfile([0, 0], [firstBeta, secondBeta], [firstRates, secondRates], Gamma: []);
        }
    }
}
