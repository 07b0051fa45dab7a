using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Models.LatentClass;

/// <summary>The paper's main model: each class has its own frailties and slopes, on shared base hazards.</summary>
internal sealed class LatentClassModel(ModelShape shape) : MixtureModel(LayOut(shape))
{
    private static Layout LayOut(ModelShape shape)
    {
        var numbering = new FormNumbering(shape);
        var forms = numbering.Hazards(hasFrailty: latentClass => latentClass > 0);
        return numbering.ToLayout(forms, baseHazardSets: 1);
    }
}
