using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Models.FrailtyClasses;

/// <summary>Classes that share their slopes and base hazards, and differ in their frailties.</summary>
internal sealed class FrailtyClassesModel(ModelShape shape) : MixtureModel(LayOut(shape))
{
    private static Layout LayOut(ModelShape shape)
    {
        var numbering = new FormNumbering(shape);
        int[][] slopes = [.. Enumerable.Range(0, shape.Risks).Select(_ => numbering.Next(term => term > 0))];
        int[][] forms =
        [
            .. from latentClass in Enumerable.Range(0, shape.Classes)
            from shared in slopes
            select (int[])[numbering.Next(term => term == 0 && latentClass > 0)[0], .. shared[1..]],
        ];
        return new Layout(shape, forms, numbering.Count, numbering.Count, shape.Classes - 1, BaseHazardSets: 1);
    }
}
