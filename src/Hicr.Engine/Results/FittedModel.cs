using Hicr.Engine.BaseHazards;
using Hicr.Engine.Cohorts;
using Hicr.Engine.ErrorBars;
using Hicr.Engine.Likelihood;
using Hicr.Engine.Models;
using Hicr.Engine.Vectors;

namespace Hicr.Engine.Results;

/// <summary>A model with its estimates, ready to be applied to people. The covariance is null if there are no error bars.</summary>
internal sealed record FittedModel(Model Model, double[] Point, ParameterCovariance? Covariance)
{
    /// <summary>The winner of a stored result. It needs no cohort.</summary>
    public static FittedModel Of(AnalysisResult result)
    {
        var (data, best) = (result.Data, result.Best);
        if (best.BaseHazards is not [{ KnotTimes.Count: > 0 } first, ..] || best.Classes < 1)
            throw Damaged();
        var basis = Basis.FromKnots(best.Baseline, [.. first.KnotTimes], data.Origin);
        var model = ModelCatalog.Find(best.Model).Create(new ModelShape(best.Classes, data.Risks.Count, data.Covariates.Count, basis));
        var size = model.Layout.Size;
        if (best.Point.Length != size || (best.PointCovariance is { } rows && (rows.Length != size || rows.Any(row => row?.Length != size))))
            throw Damaged();
        return new FittedModel(model, best.Point, best.PointCovariance is null ? null : new ParameterCovariance(best.PointCovariance));

        static InputException Damaged() => new("The stored model is damaged: its parameters do not match its classes, risks and covariates.");
    }

    /// <summary>The probability of each class given covariates and outcome, as [class][row]. The people must be on the model's scaling.</summary>
    public double[][] ClassProbabilities(Cohort people) => KernelFor(Model, people).ClassProbabilities(Point);

    /// <summary>log L of any people on the model's scaling.</summary>
    public double LogLikelihood(Cohort people) => KernelFor(Model.Refined() ?? Model, people).LogLikelihood(Point, []);

    private static Kernel KernelFor(Model model, Cohort people) => Kernel.Create(model, new Design(new RowBlocks(people), model.Shape.Basis), Lanes.WidestBits);
}
