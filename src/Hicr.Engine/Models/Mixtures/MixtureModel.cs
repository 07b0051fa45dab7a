using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>What every model with discrete classes has in common. They differ in their layout alone.</summary>
internal abstract class MixtureModel(Layout layout) : Model(layout)
{
    public override int[][] WeightForms => Layout.Forms[HazardForms..];

    private int HazardForms => Shape.Classes * Shape.Risks;

    private bool WeightsVary => Layout.Forms.Length > HazardForms;

    public override RowRule CreateRule<T>() => new MixtureRule<T>(Layout);

    public override PersonHazards Hazards(double[] point, double[] times, int? latentClass = null) =>
        new MixtureHazards(this, point, times, latentClass);

    public override double[] Start(Random random, double spread, double[][] rates) =>
        Pack([
            .. Enumerable
                .Range(0, Shape.Classes)
                .Select(_ => new ClassProfile(new double[Shape.Terms], ClassMoves.Noise(Shape, random, spread), rates)),
        ]);

    public override double[] Derive(Model source, double[] point, Move move, Random random)
    {
        var classes = ((MixtureModel)source)
            .Unpack(point)
            .Select(one =>
                one with
                {
                    Rates = [.. one.Rates.Select(rates => Shape.Basis.Imitate(source.Shape.Basis, rates))],
                }
            );
        return Pack(ClassMoves.Apply([.. classes], Shape, move, random));
    }

    public override IEnumerable<double[]> Relabellings(double[] point, Cohort cohort)
    {
        var weights = ClassWeights(point, cohort);
        ClassProfile[] byWeight =
        [
            .. Unpack(point).Index().OrderByDescending(one => weights[one.Index]).Select(one => one.Item),
        ];
        // With two classes, or with nothing measured against the first, the prior is the same whichever comes first.
        var references = Shape.Classes > 2 && Layout.BaseHazardSets == 1 ? Shape.Classes : 1;
        return Enumerable
            .Range(0, references)
            .Select(first => Pack([byWeight[first], .. byWeight[..first], .. byWeight[(first + 1)..]]));
    }

    public override double[] ClassWeights(double[] point, Cohort cohort)
    {
        double[] z = new double[Shape.Covariates],
            one = new double[Shape.Classes],
            mean = new double[Shape.Classes];
        var rows = WeightsVary ? cohort.Rows : 1;
        for (var row = 0; row < rows; row++)
        {
            for (var j = 0; j < z.Length; j++)
                z[j] = cohort.Z[j][row];
            PersonWeights(point, z, one);
            for (var l = 0; l < one.Length; l++)
                mean[l] += one[l] / rows;
        }

        return mean;
    }

    public override void PersonWeights(double[] point, ReadOnlySpan<double> z, Span<double> weights)
    {
        double largest = weights[0] = 0,
            sum = 0;
        for (var l = 1; l < weights.Length; l++)
        {
            weights[l] =
                point[Layout.FirstScalar + l - 1]
                + (WeightsVary ? Layout.Evaluate(point, Layout.Forms[HazardForms + l - 1], z) : 0);
            largest = Math.Max(largest, weights[l]);
        }

        foreach (ref var weight in weights)
            sum += weight = Math.Exp(weight - largest);
        foreach (ref var weight in weights)
            weight /= sum;
    }

    public ClassProfile[] Unpack(double[] point) =>
        [
            .. Enumerable
                .Range(0, Shape.Classes)
                .Select(l =>
                {
                    var logWeight =
                        WeightsVary && l > 0
                            ? Layout.Coefficients(point, Layout.Forms[HazardForms + l - 1])
                            : new double[Shape.Terms];
                    logWeight[0] = l == 0 ? 0 : point[Layout.FirstScalar + l - 1];
                    var risks = Enumerable.Range(0, Shape.Risks);
                    return new ClassProfile(
                        logWeight,
                        [.. risks.Select(r => Layout.Coefficients(point, Layout.HazardForm(l, r)))],
                        [.. risks.Select(r => Layout.Rates(point, l, r))]
                    );
                }),
        ];

    /// <summary>The point whose reference is the first class. Where classes share a parameter, the first one's value holds.</summary>
    public double[] Pack(ClassProfile[] classes)
    {
        var point = new double[Layout.Size];
        for (var l = classes.Length - 1; l >= 0; l--)
        {
            for (var r = 0; r < Shape.Risks; r++)
            {
                // The frailty of the class that owns a base hazard is folded into its rates.
                var owner = Layout.BaseHazardSets == 1 ? classes[0] : classes[l];
                Put(Layout.HazardForm(l, r), [classes[l].Beta[r][0] - owner.Beta[r][0], .. classes[l].Beta[r][1..]]);
                for (var k = 0; k < Shape.Basis.Count; k++)
                    point[Layout.RatesOf(l, r) + k] =
                        Math.Sqrt(owner.Rates[r][k]) * Math.Exp(Math.Clamp(owner.Beta[r][0], -200, 200) / 2);
            }

            if (l == 0)
                break;
            double[] logOdds = [.. classes[l].LogWeight.Zip(classes[0].LogWeight, (own, first) => own - first)];
            point[Layout.FirstScalar + l - 1] = logOdds[0];
            if (WeightsVary)
                Put(Layout.Forms[HazardForms + l - 1], logOdds);
        }

        return point;

        void Put(int[] form, double[] coefficients)
        {
            for (var j = 0; j < form.Length; j++)
            {
                if (form[j] >= 0)
                    point[form[j]] = coefficients[j];
            }
        }
    }
}
