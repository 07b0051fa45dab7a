using CsCheck;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Tests.Likelihood;

/// <summary>What the likelihood of every model in the catalogue must do.</summary>
public sealed class EveryModelTests
{
    public static TheoryData<string> Models => [.. ModelCatalog.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Models))]
    public void The_gradient_matches_finite_differences(string model) =>
        RandomCase
            .Generator(model)
            .Check(40, one =>
            {
                // The bound grows as the exponential of a variance, and at a wide spread its differences would be lost to rounding.
                var (_, objective, point) = one.Build(spread: ModelCatalog.Find(model).IsBound ? 0.15 : 0.4);
                var gradient = new double[point.Length];
                objective.Evaluate(point, gradient);
                Assert.InRange(GradientError(objective, point, gradient), 0, 1e-6);
            });

    [Fact]
    public void The_gradient_check_catches_a_wrong_gradient()
    {
        var (_, objective, point) = Typical("latent-class").Build();
        var gradient = new double[point.Length];
        objective.Evaluate(point, gradient);
        gradient[3] *= 1.001;
        Assert.True(GradientError(objective, point, gradient) > 1e-5);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_vector_width_gives_the_same_bits(string model) =>
        RandomCase
            .Generator(model)
            .Check(10, one =>
            {
                var (_, objective, point) = one.Build();
                var results = Array.ConvertAll([128, 256, 512], bits =>
                {
                    var slopes = new double[point.Length];
                    return (double[])
                        [
                            Kernel.Create(objective.Model, objective.Design, bits).LogLikelihood(point, slopes),
                            .. slopes,
                        ];
                });
                Assert.All(results, result => Assert.Equal(results[0], result));
            });

    [Theory]
    [MemberData(nameof(Models))]
    public void Wild_parameters_overflow_nothing(string model) =>
        RandomCase
            .Generator(model)
            .Select(Gen.Int[0, 3].Select(i => new[] { 10, 1e3, 1e9, 1e200 }[i]))
            .Check(40, pair =>
            {
                var (_, objective, point) = pair.Item1.Build(spread: pair.Item2);
                for (var i = objective.Model.Layout.FirstRate; i < point.Length; i++)
                    point[i] *= (i % 3) switch
                    {
                        0 => 0,
                        1 => Math.Min(pair.Item2, 1e20),
                        _ => 1 / pair.Item2,
                    };
                var gradient = new double[point.Length];
                Assert.All([objective.Evaluate(point, gradient), .. gradient], value =>
                    Assert.True(double.IsFinite(value))
                );
            });

    [Theory]
    [MemberData(nameof(Models))]
    public void An_evaluation_allocates_nothing(string model)
    {
        var (_, objective, point) = Typical(model).Build();
        var gradient = new double[point.Length];
        objective.Evaluate(point, gradient);
        var before = GC.GetAllocatedBytesForCurrentThread();
        objective.Evaluate(point, gradient);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static RandomCase Typical(string model) =>
        new(new Cell(model, Baseline.Even, ModelCatalog.Find(model).HasClasses ? 3 : 1, 3), 200, 2, 2, true, 1);

    private static double GradientError(PsiObjective objective, double[] point, double[] gradient) =>
        gradient
            .Select(
                (slope, i) =>
                {
                    const double Step = 1e-5;
                    double[] above = [.. point],
                        below = [.. point];
                    above[i] += Step;
                    below[i] -= Step;
                    return Math.Abs(
                            (objective.Evaluate(above, []) - objective.Evaluate(below, [])) / (2 * Step) - slope
                        ) / (1 + Math.Abs(slope));
                }
            )
            .Max();
}
