using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Models.ClassCovariates;

/// <summary>The latent class model, with each class's log odds against class 1 linear in the covariates.</summary>
internal sealed class ClassCovariatesModel(ModelShape shape) : MixtureModel(LayOut(shape))
{
    private static Layout LayOut(ModelShape shape)
    {
        var numbering = new FormNumbering(shape);
        var forms = numbering.Hazards(hasFrailty: latentClass => latentClass > 0).ToList();

        // The log odds have slopes only. Their intercepts are the layout's scalars, which have no Gaussian prior.
        for (var l = 1; l < shape.Classes; l++)
            forms.Add(numbering.Next(term => term > 0));
        return numbering.ToLayout([.. forms], baseHazardSets: 1);
    }
}
