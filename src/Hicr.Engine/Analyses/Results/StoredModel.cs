using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Results;

/// <summary>Rebuilds the winning model from result.json.</summary>
internal static class StoredModel
{
    /// <summary>The winner of a stored result. It needs no cohort.</summary>
    public static FittedModel Restore(AnalysisResult result)
    {
        var (data, best) = (result.Data, result.Best);
        if (best.BaseHazards is not [{ KnotTimes.Count: > 0 } first, ..] || best.Classes < 1)
            throw Damaged();
        var basis = Basis.FromKnots(best.Baseline, [.. first.KnotTimes], data.Origin);
        var model = ModelCatalog
            .Find(best.Model)
            .Create(new ModelShape(best.Classes, data.Risks.Count, data.Covariates.Count, basis));
        var size = model.Layout.Size;
        if (
            best.Point.Length != size
            || (best.PointCovariance is { } rows && (rows.Length != size || rows.Any(row => row?.Length != size)))
        )
            throw Damaged();
        return new FittedModel(
            model,
            best.Point,
            best.PointCovariance is null ? null : new ParameterCovariance(best.PointCovariance)
        );

        static InputException Damaged() =>
            new("The stored model is damaged: its parameters do not match its classes, risks and covariates.");
    }
}
