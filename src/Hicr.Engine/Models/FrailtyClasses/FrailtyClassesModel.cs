using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Models.FrailtyClasses;

/// <summary>Classes that share their slopes and base hazards, and differ in their frailties.</summary>
internal sealed class FrailtyClassesModel(ModelShape shape) : MixtureModel(LayOut(shape))
{
    private static Layout LayOut(ModelShape shape)
    {
        var numbering = new FormNumbering(shape);
        var forms = new List<int[]>();
        for (var r = 0; r < shape.Risks; r++)
            forms.Add(numbering.Next(term => term > 0));

        // Each later class has the slopes of the first, and a frailty of its own.
        for (var l = 1; l < shape.Classes; l++)
        {
            for (var r = 0; r < shape.Risks; r++)
            {
                var sharedSlopes = forms[r][1..];
                forms.Add([numbering.NextPlace(), .. sharedSlopes]);
            }
        }
        return numbering.ToLayout([.. forms], baseHazardSets: 1);
    }
}
