using Hicr.Engine.Frame.BaseHazards;

namespace Hicr.Engine.Models.Core;

/// <summary>A model's sizes: L classes, R risks, p covariates, and the basis of its base hazards.</summary>
internal sealed record ModelShape(int Classes, int Risks, int Covariates, Basis Basis)
{
    /// <summary>The length of z: the intercept and the covariates.</summary>
    public int Terms => Covariates + 1;
}
