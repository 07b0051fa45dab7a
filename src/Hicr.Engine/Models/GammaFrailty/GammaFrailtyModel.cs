using Hicr.Engine.Models.Continuous;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.AutoDiff;

namespace Hicr.Engine.Models.GammaFrailty;

/// <summary>
/// Each risk's hazard is multiplied by a gamma variable of its own, with mean 1 and variance θ. The parameter is its
/// standard deviation, √θ.
/// </summary>
internal sealed class GammaFrailtyModel(ModelShape shape) : ContinuousModel(LayOut(shape))
{
    // Caps on θ·H and on H, which keep the likelihood and its gradient finite at a wild point.
    private const double MaxScaledEvents = 1e100;
    private const double MaxExpectedEvents = 1e80;

    // Stands in for the 1 in y = 1 + θ·H, so that y − 1 is never 0.
    private const double JustAboveOne = 1 + 1e-15;

    public override RowRule CreateRule<T>() => new AutoDiffRule<T>(Layout, LogLikelihood);

    public override PersonHazards Hazards(double[] point, double[] times, int? latentClass = null) =>
        new GammaHazards(this, point, times);

    public override double[] Spreads(double[] point)
    {
        var spreads = new double[Shape.Risks * Shape.Terms];
        for (var r = 0; r < Shape.Risks; r++)
            spreads[r * Shape.Terms] = Math.Abs(Deviation(point, r));
        return spreads;
    }

    public override bool Varies(int term) => term == 0;

    /// <summary>√θ of a risk, with either sign.</summary>
    public double Deviation(double[] point, int risk) => point[FirstSpread + risk];

    protected override IEnumerable<int[]> SignGroups() => SpreadForms.Select(form => form[..1]);

    /// <summary>The slopes, and then for each risk a form that is just the constant √θ.</summary>
    private static Layout LayOut(ModelShape shape)
    {
        var numbering = new FormNumbering(shape);
        var forms = numbering.Hazards(hasFrailty: _ => false).ToList();
        for (var r = 0; r < shape.Risks; r++)
            forms.Add(numbering.Next(term => term == 0));
        return numbering.ToLayout([.. forms], baseHazardSets: 1);
    }

    /// <summary>With y = 1 + θ·H, survival of a risk is y^(−1/θ), and an event divides it by y once more.</summary>
    private static Variable LogLikelihood(RowVariables row)
    {
        var expected = row.ExpectedEvents();
        var minusLogs = new Variable[expected.Length];
        for (var r = 0; r < expected.Length; r++)
        {
            var variance = row.Spread[r] * row.Spread[r];
            var y = (variance * expected[r]).Clamp(0, MaxScaledEvents) + JustAboveOne;
            var logY = y.Log();

            // (log y)/θ = H·(log y)/(y − 1), which stays exact as θ goes to 0.
            minusLogs[r] = expected[r].Clamp(0, MaxExpectedEvents) * (logY / (y - 1));
            if (r == row.Risk)
                minusLogs[r] += logY;
        }
        return -Variable.Sum(minusLogs);
    }
}
