using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Core;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Models.Continuous;

/// <summary>
/// What the models without classes have in common. A point holds one set of slopes β̂, then the spread parameters,
/// which say how people vary around those, and then any γ and the rates.
/// </summary>
internal abstract class ContinuousModel(Layout layout) : Model(layout)
{
    // Standard deviations: of a random start's slopes, at least of its spread, and of a derived start's disturbance.
    private const double SlopeDeviation = 0.1;
    private const double LeastSpreadDeviation = 0.3;
    private const double DisturbanceDeviation = 0.02;

    /// <summary>The linear forms that describe the spread. They follow the risks' log relative hazards.</summary>
    public int[][] SpreadForms => Layout.Forms[Shape.Risks..];

    /// <summary>The place of the first spread parameter.</summary>
    protected int FirstSpread => Shape.Risks * Shape.Covariates;

    public override double[] Start(Random random, double spread, double[][] rates)
    {
        // No spread at all is a stationary point, so every start lies off it. The more spread parameters a risk has,
        // the smaller each is, so that a person's total variance stays of order one.
        var spreadsPerRisk = Math.Max(1, (Layout.FirstGamma - FirstSpread) / Shape.Risks);
        var spreadDeviation = (LeastSpreadDeviation + spread) / Math.Sqrt(spreadsPerRisk);

        var start = new double[Layout.Size];
        for (var i = 0; i < Layout.FirstGamma; i++)
            start[i] = Normal.Sample(random, 0, i < FirstSpread ? SlopeDeviation : spreadDeviation);
        Layout.SetRates(start, latentClass: 0, rates);
        return start;
    }

    public override double[] Derive(Model source, double[] point, Move move, Random random)
    {
        var start = new double[Layout.Size];
        Array.Copy(point, start, Layout.FirstGamma);
        var gamma = Shape.ShapeTerms.Imitate(source.Shape.ShapeTerms, source.Layout.Gamma(point));
        gamma.CopyTo(start, Layout.FirstGamma);

        // A spread that has ended at 0 would stay there if it were not disturbed.
        for (var i = FirstSpread; i < Layout.FirstGamma; i++)
            start[i] += Normal.Sample(random, 0, DisturbanceDeviation);
        var sourceRates = source.Layout.Rates(point, latentClass: 0);
        Layout.SetRates(start, latentClass: 0, StratumBases.Imitate(Shape.Basis, source.Shape.Basis, sourceRates));
        return start;
    }

    public override IEnumerable<double[]> Relabellings(double[] point, Cohort cohort)
    {
        double[] canonical = [.. point];
        for (var i = Layout.FirstRate; i < point.Length; i++)
            canonical[i] = Math.Abs(point[i]);

        foreach (var group in SignGroups().Where(group => point[group[0]] < 0))
        {
            foreach (var i in group)
                canonical[i] = -point[i];
        }
        return [canonical];
    }

    /// <summary>
    /// The spread parameters, in groups whose signs can flip together without changing the likelihood. In a canonical
    /// point, each group's first is 0 or above.
    /// </summary>
    protected abstract IEnumerable<int[]> SignGroups();
}
