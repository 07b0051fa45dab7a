using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;

namespace Hicr.Engine.Models.Core;

/// <summary>A model's sizes: L classes, R risks, p covariates, and the basis of its base hazards.</summary>
internal sealed record ModelShape(int Classes, int Risks, int Covariates, Basis Basis)
{
    /// <summary>The length of z: the intercept and the covariates.</summary>
    public int Terms => Covariates + 1;

    /// <summary>The curves, fades and pairs that all classes share.</summary>
    public ShapeBasis ShapeTerms { get; init; } = ShapeBasis.None;

    /// <summary>The covariates that change during follow-up, counted from 0.</summary>
    public IReadOnlyList<int> Changing { get; init; } = [];

    public int Strata => Basis.Strata;

    /// <summary>The shape of a model for people with these risks and covariates.</summary>
    public static ModelShape For(int classes, int risks, IReadOnlyList<Covariate> covariates, Basis basis) =>
        new(classes, risks, covariates.Count, basis)
        {
            Changing = [.. Enumerable.Range(0, covariates.Count).Where(j => covariates[j].Changes)],
        };
}
