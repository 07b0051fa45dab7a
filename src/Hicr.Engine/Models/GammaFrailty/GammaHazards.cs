using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Models.GammaFrailty;

/// <summary>
/// A person's curves in closed form. With H = Λ·exp(β·z) and y = 1 + θ·H, a risk's survival is y^(−1/θ), and its
/// hazard is λ·exp(β·z)/y. The risks are independent, so their crude and decontaminated hazards are equal.
/// </summary>
internal sealed class GammaHazards : PersonHazards
{
    private readonly GammaFrailtyModel model;
    private readonly double[] point;

    public GammaHazards(GammaFrailtyModel model, double[] point, double[] times)
        : base(model.Layout, point, times)
    {
        this.model = model;
        this.point = point;
    }

    protected override void FillCurves(ReadOnlySpan<double> z)
    {
        Array.Fill(Survival, 1);
        for (var r = 0; r < model.Shape.Risks; r++)
        {
            var relativeHazard = model.Layout.RelativeHazard(point, 0, r, z);
            var deviation = model.Deviation(point, r);
            var variance = deviation * deviation;
            var row = Base.Row(latentClass: 0, r);
            for (var t = 0; t < Survival.Length; t++)
            {
                var expected = Base.CumulativeHazards[row + t] * relativeHazard;
                var y = 1 + variance * expected;

                // (log y)/θ = H·(log y)/(y − 1), which tends to H as θ goes to 0.
                var survival = Math.Exp(y == 1 ? -expected : -expected * Math.Log(y) / (y - 1));
                var hazard = Base.Hazards[row + t] * relativeHazard / y;
                DecontaminatedSurvival[r][t] = survival;
                DecontaminatedDensity[r][t] = hazard * survival;
                Survival[t] *= survival;
                EventDensity[r][t] = hazard;
            }
        }

        // Survival of all risks is known only now. It turns each hazard into a density.
        foreach (var density in EventDensity)
        {
            for (var t = 0; t < density.Length; t++)
                density[t] *= Survival[t];
        }
    }
}
