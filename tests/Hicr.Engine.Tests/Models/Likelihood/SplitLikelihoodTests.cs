using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Tests.Models.Likelihood;

public sealed class SplitLikelihoodTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_large_cohorts_parts_add_up_to_the_same_bits_on_any_number_of_threads(bool hasTerms)
    {
        var cell = new Cell("latent-class", Baseline.Quantile, Classes: 2, Knots: 2);
        var randomCase = new RandomCase(cell, Rows: 80_000, Risks: 2, Covariates: 2, HasEntry: true, Seed: 1);
        var (_, alone, point) = (randomCase with { HasTerms = hasTerms }).Build();
        var helped = new PsiObjective(alone.Model, alone.Design, Prior.Gaussian, threads: () => 3);

        var (ofAlone, ofHelped, ofWhole) = (
            new double[point.Length],
            new double[point.Length],
            new double[point.Length]
        );
        Assert.Equal(alone.EvaluateRoughly(point, ofAlone), helped.EvaluateRoughly(point, ofHelped));
        Assert.Equal(ofAlone, ofHelped);
        Assert.Equal(alone.Evaluate(point, ofAlone), helped.Evaluate(point, ofHelped));
        Assert.Equal(ofAlone, ofHelped);

        var whole = Kernel.Create(alone.Model, alone.Design, 128).LogLikelihood(point, ofWhole);
        Assert.Equal(alone.Penalty(point) - whole, alone.Evaluate(point, []), 1e-8);
        Assert.Equal(point[0] - ofWhole[0], ofHelped[0], 1e-7);

        var allocated = GC.GetAllocatedBytesForCurrentThread();
        alone.Evaluate(point, ofAlone);
        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
    }
}
