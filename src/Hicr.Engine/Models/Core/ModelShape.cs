using Hicr.Engine.Frame.BaseHazards;

namespace Hicr.Engine.Models.Core;

/// <summary>All that a model needs to know of a cohort and a cell: L, R, p and the basis.</summary>
internal sealed record ModelShape(int Classes, int Risks, int Covariates, Basis Basis)
{
    /// <summary>The length of z: the intercept and the covariates.</summary>
    public int Terms => Covariates + 1;
}
