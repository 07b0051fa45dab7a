using CsCheck;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Tests.Models.Likelihood;

/// <summary>What the likelihood of every model in the catalogue must do.</summary>
public sealed class EveryModelTests
{
    private static readonly double[] WildSpreads = [10, 1e3, 1e9, 1e200];

    public static MatrixTheoryData<string, string> ModelsAndCohorts =>
        new(ModelCatalog.All.Select(family => family.Name), ["plain", "shaped", "designed"]);

    [Theory]
    [MemberData(nameof(ModelsAndCohorts))]
    public void The_gradient_matches_finite_differences(string model, string kind)
    {
        // The bound grows as the exponential of a variance, so at a wide spread its differences are lost to rounding.
        var spread = ModelCatalog.Find(model).IsBound ? 0.15 : 0.4;
        var cases = Cases(model, kind);
        cases.Check(40, randomCase =>
        {
            var (_, objective, point) = randomCase.Build(spread);
            var error = GradientCheck.Error(objective, point, Gradient(objective, point));
            Assert.InRange(error, 0, GradientCheck.Tolerance);
        });
    }

    [Fact]
    public void The_gradient_check_catches_a_wrong_derivative_in_any_coordinate()
    {
        var (_, objective, point) = Typical("latent-class").Build();
        for (var i = 0; i < point.Length; i++)
        {
            var gradient = Gradient(objective, point);
            gradient[i] *= 1.001;
            Assert.InRange(GradientCheck.Error(objective, point, gradient), 10 * GradientCheck.Tolerance, 1);

            gradient[i] = double.NaN;
            Assert.False(GradientCheck.Error(objective, point, gradient) <= GradientCheck.Tolerance);
        }
    }

    [Theory]
    [MemberData(nameof(ModelsAndCohorts))]
    public void Every_vector_width_gives_the_same_bits(string model, string kind)
    {
        var cases = Cases(model, kind);
        cases.Check(10, randomCase =>
        {
            var (_, objective, point) = randomCase.Build();
            var narrowest = LogLikelihoodAndGradient(objective, point, bits: 128);
            Assert.Equal(narrowest, LogLikelihoodAndGradient(objective, point, bits: 256));
            Assert.Equal(narrowest, LogLikelihoodAndGradient(objective, point, bits: 512));
        });
    }

    [Theory]
    [MemberData(nameof(ModelsAndCohorts))]
    public void Wild_parameters_overflow_nothing(string model, string kind)
    {
        var spreads = Gen.Int[0, WildSpreads.Length - 1].Select(i => WildSpreads[i]);
        var cases = Gen.Select(Cases(model, kind), spreads);
        cases.Check(40, pair =>
        {
            var (randomCase, spread) = pair;
            var (_, objective, point) = randomCase.Build(spread);

            // The rates are in turn 0, huge and tiny.
            double[] rateFactors = [0, Math.Min(spread, 1e20), 1 / spread];
            for (var i = objective.Model.Layout.FirstRate; i < point.Length; i++)
                point[i] *= rateFactors[i % rateFactors.Length];

            var gradient = new double[point.Length];
            Assert.True(double.IsFinite(objective.Evaluate(point, gradient)));
            Assert.All(gradient, derivative => Assert.True(double.IsFinite(derivative)));
        });
    }

    [Theory]
    [MemberData(nameof(ModelsAndCohorts))]
    public void An_evaluation_allocates_nothing(string model, string kind)
    {
        var shaped = Typical(model) with { HasTerms = kind != "plain", HasHeap = kind != "plain" };
        var (_, objective, point) = (
            shaped with
            {
                HasDesign = kind == "designed",
                HasPaths = kind == "designed",
            }
        ).Build();
        var gradient = new double[point.Length];
        objective.Evaluate(point, gradient);

        var before = GC.GetAllocatedBytesForCurrentThread();
        objective.Evaluate(point, gradient);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static Gen<RandomCase> Cases(string model, string kind) =>
        kind switch
        {
            "plain" => RandomCase.Generator(model),
            "shaped" => RandomCase.ShapedGenerator(model),
            _ => RandomCase.DesignedGenerator(model),
        };

    private static RandomCase Typical(string model)
    {
        var classes = ModelCatalog.Find(model).HasClasses ? 3 : 1;
        var cell = new Cell(model, Baseline.Even, classes, Knots: 3);
        return new RandomCase(cell, Rows: 200, Risks: 2, Covariates: 2, HasEntry: true, Seed: 1);
    }

    private static double[] Gradient(PsiObjective objective, double[] point)
    {
        var gradient = new double[point.Length];
        objective.Evaluate(point, gradient);
        return gradient;
    }

    private static double[] LogLikelihoodAndGradient(PsiObjective objective, double[] point, int bits)
    {
        var kernel = Kernel.Create(objective.Model, objective.Design, bits);
        var gradient = new double[point.Length];
        var logLikelihood = kernel.LogLikelihood(point, gradient);
        return [logLikelihood, .. gradient];
    }
}
