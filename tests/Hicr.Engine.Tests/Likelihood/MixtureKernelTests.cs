using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Models.Mixtures;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Tests.Likelihood;

public sealed class MixtureKernelTests
{
    public static TheoryData<string> Mixtures =>
        [.. ModelCatalog.All.Where(family => family.HasClasses).Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Mixtures))]
    public void The_vector_kernel_matches_the_plain_one(string model) =>
        RandomCase.Generator(model).Check(100, AssertMatchesPlain);

    [Fact]
    public void Every_tail_length_matches_the_plain_kernel()
    {
        for (var rows = 1; rows <= 2 * Block.Rows + 1; rows++)
        {
            for (var outcome = 0; outcome < 2; outcome++)
                AssertMatchesPlain(
                    new RandomCase(new Cell("latent-class", Baseline.Quantile, 2, 2), rows, 2, 1, false, rows)
                    {
                        Outcome = outcome,
                    }
                );
        }
    }

    [Fact]
    public void Six_rows_give_what_algebra_gives()
    {
        // Unsorted, with ties. x = 0, 1 is z = −1, 1. The hazards are constant: 0.1 and 0.2 in class 1, which holds ¾ of the people.
        var cohort = Cohort.FromRaw(
            [4, 1, 2, 2, 0, 3],
            [0, 1, 2, 1, 2, 0],
            [
                [1, 0, 1, 0, 1, 0],
            ],
            ["a", "b"],
            ["x"]
        );
        var objective = new Workspace(cohort).ObjectiveOf(
            new Cell("latent-class", Baseline.Even, 2, 0),
            Prior.Gaussian
        );
        var (two, three) = (Math.Log(2), Math.Log(3));
        double[] point = [two, 0, three, 0, 0, -two, -three, Math.Sqrt(0.1), Math.Sqrt(0.2)];

        // Hazards (a, b) at z = 1: (0.2, 0.2) in class 1 and (0.3, 0.1) in class 2. At z = −1: (0.05, 0.2) and (0.3, 0.4).
        var likelihood =
            Math.Exp(-1.6)
            * (0.75 * 0.05 * Math.Exp(-0.25) + 0.25 * 0.3 * Math.Exp(-0.7))
            * (0.175 * Math.Exp(-0.8))
            * (0.75 * 0.05 * Math.Exp(-0.5) + 0.25 * 0.3 * Math.Exp(-1.4))
            * 0.175
            * (0.75 * Math.Exp(-0.75) + 0.25 * Math.Exp(-2.1));
        var psi = 9 - Math.Log(likelihood) + (2 * two * two + three * three) / 2 + 3 * Math.Log(2 * Math.PI);

        Assert.Equal(psi, objective.Evaluate(point, []), 1e-12);
        Assert.Equal(0.15 / 0.175, objective.ClassProbabilities(point)[0][4], 1e-14);
    }

    private static void AssertMatchesPlain(RandomCase one)
    {
        var (cohort, objective, point) = one.Build();
        var expected = PlainMixture.LogLikelihood((MixtureModel)objective.Model, point, cohort);
        foreach (var bits in (int[])[128, 256, 512])
            Assert.Equal(
                expected,
                Kernel.Create(objective.Model, objective.Design, bits).LogLikelihood(point, []),
                1e-11 * (1 + Math.Abs(expected))
            );
    }
}
