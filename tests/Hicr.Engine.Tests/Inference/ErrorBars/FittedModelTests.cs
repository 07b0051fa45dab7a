using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Testing;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Tests.Inference.ErrorBars;

public sealed class FittedModelTests
{
    private const double Rate = 0.02;

    // So wide a frailty needs far more nodes than the first refinement has.
    private const double Deviation = 4;

    [Fact]
    public void A_gaussian_model_is_scored_with_as_many_nodes_as_it_needs()
    {
        var design = new CohortDesign(
            [new(Rate), new(Rate)],
            [
                new(
                    1,
                    [
                        [],
                        [],
                    ]
                ),
            ],
            Rows: 1000,
            EndOfTrial: 50,
            Covariance:
            [
                [Deviation * Deviation, 0],
                [0, Deviation * Deviation],
            ]
        );
        var cohort = Simulated.Draw(design, 1);
        var model = new Workspace(cohort).ModelOf(new Cell("gaussian-frailty", Baseline.Even, 1, 0));

        // The factor A of the covariance, row by row, and then √ξ of each risk.
        double[] point = [Deviation, 0, Deviation, Math.Sqrt(Rate), Math.Sqrt(Rate)];
        var scored = new FittedModel(model, point, null).LogLikelihood(cohort);

        // The two frailties are independent, so a person's likelihood is a product of two plain integrals.
        double expected = 0;
        for (var row = 0; row < cohort.Rows; row++)
        {
            for (var risk = 1; risk <= 2; risk++)
                expected += Math.Log(Likelihood(cohort.Time[row], hasEvent: cohort.Outcome[row] == risk));
        }
        Assert.Equal(expected, scored, Refinement.Tolerance);
    }

    /// <summary>The mean of [λ·eᵘ]·exp(−λ·t·eᵘ) over the frailty u, by the trapezoid rule.</summary>
    private static double Likelihood(double time, bool hasEvent)
    {
        const double Step = 0.1;
        double sum = 0;
        for (var u = -10 * Deviation; u < 10 * Deviation; u += Step)
        {
            var hazard = Rate * Math.Exp(u);
            sum += Step * Normal.PDF(0, Deviation, u) * (hasEvent ? hazard : 1) * Math.Exp(-hazard * time);
        }
        return sum;
    }
}
