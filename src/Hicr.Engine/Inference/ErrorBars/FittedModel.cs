using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>A model with its estimates, ready to be applied to people. The covariance is null if there are no error bars.</summary>
internal sealed record FittedModel(Model Model, double[] Point, ParameterCovariance? Covariance)
{
    /// <summary>The probability of each class given covariates and outcome, as [class][row]. The people must be on the model's scaling.</summary>
    public double[][] ClassProbabilities(Cohort people) => KernelFor(Model, people).ClassProbabilities(Point);

    /// <summary>log L of any people on the model's scaling.</summary>
    public double LogLikelihood(Cohort people) => KernelFor(Model.Refined() ?? Model, people).LogLikelihood(Point, []);

    private static Kernel KernelFor(Model model, Cohort people) =>
        Kernel.Create(model, new Design(new RowBlocks(people), model.Shape.Basis), Lanes.WidestBits);
}
