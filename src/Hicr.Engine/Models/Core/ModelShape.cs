using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;

namespace Hicr.Engine.Models.Core;

/// <summary>A model's sizes: L classes, R risks, p covariates, and the basis of its base hazards.</summary>
internal sealed record ModelShape(int Classes, int Risks, int Covariates, Basis Basis)
{
    /// <summary>The length of z: the intercept and the covariates.</summary>
    public int Terms => Covariates + 1;

    /// <summary>The curves, fades and pairs that all classes share.</summary>
    public ShapeBasis ShapeTerms { get; init; } = ShapeBasis.None;
}
