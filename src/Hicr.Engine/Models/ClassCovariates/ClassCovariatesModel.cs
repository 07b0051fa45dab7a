using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Models.ClassCovariates;

/// <summary>The latent class model, with each class's log odds against class 1 linear in the covariates.</summary>
internal sealed class ClassCovariatesModel(ModelShape shape) : MixtureModel(LayOut(shape))
{
    private static Layout LayOut(ModelShape shape)
    {
        var numbering = new FormNumbering(shape);
        int[][] forms =
        [
            .. numbering.Hazards(hasFrailty: latentClass => latentClass > 0),
            .. Enumerable.Range(1, shape.Classes - 1).Select(_ => numbering.Next(term => term > 0)),
        ];
        return new Layout(shape, forms, numbering.Count, numbering.Count, shape.Classes - 1, BaseHazardSets: 1);
    }
}
