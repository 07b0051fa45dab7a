using Hicr.Engine.Models.Continuous;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.AutoDiff;

namespace Hicr.Engine.Models.GammaFrailty;

/// <summary>Each risk's hazard is multiplied by a gamma variable of its own, with mean 1. The parameter is its standard deviation, √θ.</summary>
internal sealed class GammaFrailtyModel(ModelShape shape)
    : ContinuousModel(
        LayOut(shape, numbering => Enumerable.Range(0, shape.Risks).Select(_ => numbering.Next(term => term == 0)))
    )
{
    protected override IEnumerable<int[]> SignGroups => Layout.Forms[Shape.Risks..].Select(form => form[..1]);

    public override RowRule CreateRule<T>() => new FormulaRule<T>(Layout, LogLikelihood);

    public override PersonHazards Hazards(double[] point, double[] times, int? latentClass = null) =>
        new GammaHazards(this, point, times);

    public override double[] Spreads(double[] point) =>
        [
            .. Enumerable
                .Range(0, Shape.Risks * Shape.Terms)
                .Select(i => i % Shape.Terms == 0 ? Math.Abs(Deviation(point, i / Shape.Terms)) : 0),
        ];

    public override bool Varies(int term) => term == 0;

    public double Deviation(double[] point, int risk) => point[Layout.Forms[Shape.Risks + risk][0]];

    /// <summary>Survival of a risk is (1 + θH)^(−1/θ), and an event divides it by 1 + θH once more.</summary>
    private static Term LogLikelihood(RowTerms row) =>
        -1
        * Term.Sum(
            row.Expected()
                .Select(
                    (expected, r) =>
                    {
                        // H·log y/(y − 1) stays exact as θ goes to 0, so long as y is never rounded to 1.
                        var y = (row.Spread[r] * row.Spread[r] * expected).Clamp(0, 1e100) + (1 + 1e-15);
                        var log = y.Log();
                        var survival = expected.Clamp(0, 1e80) * (log / (y + -1));
                        return r == row.Risk ? survival + log : survival;
                    }
                )
        );
}
