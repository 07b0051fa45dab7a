using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Models.Mixtures;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Tests.Models.Likelihood;

/// <summary>The mixtures' vector kernel, against the plain formula and against algebra.</summary>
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
        var cell = new Cell("latent-class", Baseline.Quantile, Classes: 2, Knots: 2);
        for (var rows = 1; rows <= 2 * Block.Rows + 1; rows++)
        {
            var randomCase = new RandomCase(cell, rows, Risks: 2, Covariates: 1, HasEntry: false, Seed: rows);
            AssertMatchesPlain(randomCase with { Outcome = 0 });
            AssertMatchesPlain(randomCase with { Outcome = 1 });
        }
    }

    [Fact]
    public void Six_rows_give_what_algebra_gives()
    {
        // The rows are unsorted, with ties. x = 0 and 1 become z = −1 and 1.
        double[] times = [4, 1, 2, 2, 0, 3];
        int[] outcomes = [0, 1, 2, 1, 2, 0];
        double[] x = [1, 0, 1, 0, 1, 0];
        var cohort = Cohort.FromRaw(times, outcomes, [x], ["a", "b"], ["x"]);
        var cell = new Cell("latent-class", Baseline.Even, Classes: 2, Knots: 0);
        var objective = new Workspace(cohort).ObjectiveOf(cell, Prior.Gaussian);

        // Class 1 holds ¾ of the people, and its base hazards are constant at 0.1 and 0.2.
        var log2 = Math.Log(2);
        var log3 = Math.Log(3);
        double[] firstClassSlopes = [log2, 0];
        double[] secondClassFrailtiesAndSlopes = [log3, 0, 0, -log2];
        var logOdds = -log3;
        double[] rootRates = [Math.Sqrt(0.1), Math.Sqrt(0.2)];
        double[] point = [.. firstClassSlopes, .. secondClassFrailtiesAndSlopes, logOdds, .. rootRates];

        // So at z = 1 the hazards of (a, b) are (0.2, 0.2) in class 1 and (0.3, 0.1) in class 2.
        // At z = −1 they are (0.05, 0.2) and (0.3, 0.4). Each row gives one factor.
        var likelihood =
            Math.Exp(-1.6)
            * (0.75 * 0.05 * Math.Exp(-0.25) + 0.25 * 0.3 * Math.Exp(-0.7))
            * (0.175 * Math.Exp(-0.8))
            * (0.75 * 0.05 * Math.Exp(-0.5) + 0.25 * 0.3 * Math.Exp(-1.4))
            * 0.175
            * (0.75 * Math.Exp(-0.75) + 0.25 * Math.Exp(-2.1));

        // Nine parameters, of which six have a Gaussian prior.
        var psi = 9 - Math.Log(likelihood) + (2 * log2 * log2 + log3 * log3) / 2 + 3 * Math.Log(2 * Math.PI);

        Assert.Equal(psi, objective.Evaluate(point, []), 1e-12);
        Assert.Equal(0.15 / 0.175, objective.ClassProbabilities(point)[0][4], 1e-14);
    }

    private static void AssertMatchesPlain(RandomCase randomCase)
    {
        var (cohort, objective, point) = randomCase.Build();
        var expected = PlainMixture.LogLikelihood((MixtureModel)objective.Model, point, cohort);
        var tolerance = 1e-11 * (1 + Math.Abs(expected));
        int[] widths = [128, 256, 512];
        foreach (var bits in widths)
        {
            var kernel = Kernel.Create(objective.Model, objective.Design, bits);
            Assert.Equal(expected, kernel.LogLikelihood(point, []), tolerance);
        }
    }
}
