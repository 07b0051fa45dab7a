using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Models.ClassBaselines;

/// <summary>Classes with slopes and base hazards of their own. The base hazards leave no room for frailties.</summary>
internal sealed class ClassBaselinesModel(ModelShape shape) : MixtureModel(LayOut(shape))
{
    private static Layout LayOut(ModelShape shape)
    {
        var numbering = new FormNumbering(shape);
        var forms = numbering.Hazards(hasFrailty: _ => false);
        return numbering.ToLayout(forms, baseHazardSets: shape.Classes);
    }
}
