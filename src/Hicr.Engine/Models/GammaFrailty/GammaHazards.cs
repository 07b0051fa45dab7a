using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.GammaFrailty;

/// <summary>A person's curves in closed form. The risks are independent, so their crude and decontaminated hazards are equal.</summary>
internal sealed class GammaHazards(GammaFrailtyModel model, double[] point, double[] times)
    : PersonHazards(model.Layout, point, times)
{
    private readonly double[] parameters = point;

    public override void Evaluate(ReadOnlySpan<double> z)
    {
        Array.Fill(Survival, 1);
        for (var r = 0; r < EventDensity.Length; r++)
        {
            var relative = Math.Exp(
                Math.Min(Layout.Evaluate(parameters, model.Layout.HazardForm(0, r), z), Lanes.MaxExponent)
            );
            var variance = model.Deviation(parameters, r) * model.Deviation(parameters, r);
            for (var t = 0; t < Survival.Length; t++)
            {
                var expected = BaseCumulativeHazard[0][r][t] * relative;
                var y = 1 + variance * expected;
                Survival[t] *= DecontaminatedSurvival[r][t] = Math.Exp(
                    y == 1 ? -expected : -expected * Math.Log(y) / (y - 1)
                );
                EventDensity[r][t] = BaseHazard[0][r][t] * relative / y;
                DecontaminatedDensity[r][t] = EventDensity[r][t] * DecontaminatedSurvival[r][t];
            }
        }

        foreach (var density in EventDensity)
        {
            for (var t = 0; t < density.Length; t++)
                density[t] *= Survival[t];
        }
    }
}
