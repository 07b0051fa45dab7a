using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Core;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Models.Continuous;

/// <summary>What the models without classes have in common: one set of slopes, and further forms that say how people spread around it.</summary>
internal abstract class ContinuousModel(Layout layout) : Model(layout)
{
    /// <summary>The parameters of the spread, in groups that can change sign together. Each group's first is kept at 0 or above.</summary>
    protected abstract IEnumerable<int[]> SignGroups { get; }

    public override double[] Start(Random random, double spread, double[][] rates)
    {
        // No spread at all is a stationary point, so every start lies off it. A person's total variance stays of order one.
        var size = (0.3 + spread) / Math.Sqrt(Math.Max(1, (Layout.FirstRate - Slopes) / Shape.Risks));
        return
        [
            .. Enumerable.Range(0, Layout.FirstRate).Select(i => Normal.Sample(random, 0, i < Slopes ? 0.1 : size)),
            .. rates.SelectMany(Roots),
        ];
    }

    public override double[] Derive(Model source, double[] point, Move move, Random random) =>
        [
            .. point[..Slopes],
            .. point[Slopes..Layout.FirstRate].Select(value => value + Normal.Sample(random, 0, 0.02)),
            .. Enumerable
                .Range(0, Shape.Risks)
                .SelectMany(r => Roots(Shape.Basis.Imitate(source.Shape.Basis, source.Layout.Rates(point, 0, r)))),
        ];

    public override IEnumerable<double[]> Relabellings(double[] point, Cohort cohort)
    {
        double[] canonical = [.. point[..Layout.FirstRate], .. point[Layout.FirstRate..].Select(Math.Abs)];
        foreach (var index in SignGroups.Where(group => point[group[0]] < 0).SelectMany(group => group))
            canonical[index] = -point[index];
        return [canonical];
    }

    /// <summary>The slopes, and then the forms that <paramref name="spreadForms"/> numbers. All have a prior.</summary>
    protected static Layout LayOut(ModelShape shape, Func<FormNumbering, IEnumerable<int[]>> spreadForms)
    {
        var numbering = new FormNumbering(shape);
        int[][] forms = [.. numbering.Hazards(hasFrailty: _ => false), .. spreadForms(numbering)];
        return new Layout(shape, forms, numbering.Count, numbering.Count, Scalars: 0, BaseHazardSets: 1);
    }

    private int Slopes => Shape.Risks * Shape.Covariates;

    private static IEnumerable<double> Roots(double[] rates) => rates.Select(Math.Sqrt);
}
