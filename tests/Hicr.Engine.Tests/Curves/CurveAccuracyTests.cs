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

namespace Hicr.Engine.Tests.Curves;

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
        var curves = Predict(TwoClasses([5], [0.2], [0.1]), z);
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
        const int Steps = 40_000;
        const double Width = 40.0 / Steps;
        double[] fine = [.. Enumerable.Range(0, Steps).Select(i => 10 * Math.Exp((i + 0.5) * Width - 40))];
        var hazards = fitted.Model.Hazards(fitted.Point, fine);
        hazards.Evaluate([z]);
        for (var r = 0; r < 2; r++)
        {
            Assert.Equal(
                fine.Select((time, i) => hazards.EventDensity[r][i] * time * Width).Sum(),
                curves[CumulativeIncidence, r, 2],
                1e-4
            );
            Assert.Equal(
                Math.Exp(
                    -fine.Select((time, i) => hazards.EventDensity[r][i] / hazards.Survival[i] * time * Width).Sum()
                ),
                curves[CrudeSurvival, r, 2],
                1e-4
            );
        }
    }

    [Fact]
    public void The_band_of_a_constant_hazard_is_the_one_from_algebra()
    {
        // With ξ = θ², log(−log S) = 2·log θ + log t, whose error is 2σ/θ = 0.2.
        var model = new LatentClassModel(new ModelShape(1, 1, 0, Basis.FromKnots(Baseline.Quantile, [1], 0)));
        var (fitted, cohort) = (
            new FittedModel(
                model,
                [0.5],
                new ParameterCovariance([
                    [0.0025],
                ])
            ),
            new Cohort([1], [0], [], ["1"], [])
        );
        var factor = Math.Exp(ParameterCovariance.Z95 * 0.2);
        foreach (
            var curves in PersonCurves
                .Predict(fitted, cohort, [4], Cores.One)
                .Concat(GroupCurves.Compute(fitted, cohort, [Population.Everybody], [4], Cores.One))
        )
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
        var fitted = Plans
            .Fit(
                cohort,
                new()
                {
                    Classes = [2],
                    Knots = [1],
                    Baselines = [Baseline.Even],
                    Restarts = 2,
                }
            )
            .Fitted;
        var expected = fitted.Covariance!.StandardErrors(
            point => Curves(fitted with { Point = point, Covariance = null }).Transformed(),
            fitted.Point
        );
        Assert.Equal(expected, Curves(fitted).Variances!.Select(Math.Sqrt), (a, b) => Math.Abs(a / b - 1) < 1e-3);

        CurveSet Curves(FittedModel one) =>
            GroupCurves.Compute(one, cohort, [Population.Everybody], [10], Cores.One)[0];
    }

    [Fact]
    public void Thinning_changes_the_width_of_a_probabilitys_band_by_under_a_tenth()
    {
        double[] first = [1, -0.5, 0.3, 0, 0, 0.2, 0, 0],
            second = [-1, 0, 0.5, 0.4, 0, 0, 0, 0];
        var cohort = Simulated.Draw(
            new CohortDesign([new(0.05), new(0.08)], [new(0.6, [first, second]), new(0.4, [second, first])], 5000, 30),
            1
        );
        var fitted = Plans
            .Fit(
                cohort,
                new()
                {
                    Classes = [2],
                    Knots = [1],
                    Baselines = [Baseline.Even],
                    Restarts = 2,
                }
            )
            .Fitted;
        Population[] populations =
        [
            Population.Everybody,
            new(row => cohort.Z[0][row] > 0.67),
            Population.Everybody with
            {
                LatentClass = 1,
            },
        ];
        double[] times = [1, 5, 15, 30];
        var thinned = GroupCurves.Compute(fitted, cohort, populations, times, Cores.One);
        var whole = GroupCurves.Compute(fitted, cohort, populations, times, new Cores(2), bandPeople: cohort.Rows);
        var errors = thinned
            .Zip(whole, (a, b) => a.Variances!.Zip(b.Variances!, (x, y) => Math.Abs(Math.Sqrt(x / y) - 1)).ToArray())
            .ToList();
        var ofProbabilities = errors.SelectMany(one => one[..((int)DecontaminatedHazard * 2 * times.Length)]).ToList();
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"Probabilities: mean {ofProbabilities.Average():P1}, most {ofProbabilities.Max():P1}. All curves: most {errors.Max(one => one.Max()):P1}."
        );
        Assert.InRange(ofProbabilities.Max(), 0, 0.1);
        Assert.InRange(errors.Max(one => one.Max()), 0, 0.15);
        Assert.Equal(whole[0].Transformed(), thinned[0].Transformed(), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(
            thinned[0].Variances,
            GroupCurves.Compute(fitted, cohort, populations, times, new Cores(3))[0].Variances
        );
    }

    private static CurveSet Predict(FittedModel fitted, double z) =>
        PersonCurves
            .Predict(
                fitted,
                new Cohort(
                    [0],
                    [0],
                    [
                        [z],
                    ],
                    ["1", "2"],
                    [new("z", 0, 1)]
                ),
                Times,
                Cores.One
            )
            .Single();

    private static FittedModel TwoClasses(double[] knots, double[] first, double[] second)
    {
        var model = new LatentClassModel(new ModelShape(2, 2, 1, Basis.FromKnots(Baseline.Quantile, knots, 0)));
        ClassProfile[] classes =
        [
            new(
                [0, 0],
                [
                    [0, 2],
                    [0, 3],
                ],
                [first, second]
            ),
            new(
                [0, 0],
                [
                    [0, -2],
                    [0, 0],
                ],
                [first, second]
            ),
        ];
        return new FittedModel(model, model.Pack(classes), null);
    }
}
