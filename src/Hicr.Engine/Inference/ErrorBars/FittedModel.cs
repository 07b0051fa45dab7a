using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>A model with its estimates, ready to be applied to people who are on its scaling.</summary>
/// <param name="Model">The model.</param>
/// <param name="Point">Its parameters.</param>
/// <param name="Covariance">Their covariance, or null if there are no error bars.</param>
internal sealed record FittedModel(Model Model, double[] Point, ParameterCovariance? Covariance)
{
    /// <summary>The probability of each class given covariates and outcome, as [class][row].</summary>
    public double[][] ClassProbabilities(Cohort people) =>
        Kernel.Create(Model, DesignFor(people), Lanes.WidestBits).ClassProbabilities(Point);

    /// <summary>log L of any people. A quadrature is refined until it is as accurate for them as for a fit.</summary>
    public double LogLikelihood(Cohort people)
    {
        var design = DesignFor(people);
        var logLikelihood = Evaluate(Model, design);
        for (var finer = Model.Refined(); finer is not null; finer = finer.Refined())
        {
            var coarser = logLikelihood;
            logLikelihood = Evaluate(finer, design);
            if (Math.Abs(logLikelihood - coarser) <= Refinement.AcceptedChange)
                break;
        }
        return logLikelihood;
    }

    private Design DesignFor(Cohort people) => new(new RowBlocks(people), Model.Shape.Basis);

    private double Evaluate(Model model, Design design) =>
        Kernel.Create(model, design, Lanes.WidestBits).LogLikelihood(Point, []);
}
