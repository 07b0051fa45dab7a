using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>
/// What every model with discrete classes has in common. They differ in their layout alone. The first class is the
/// reference. Each other class's log odds against it are a scalar, plus a linear form if the weights depend on z.
/// </summary>
internal abstract class MixtureModel(Layout layout) : Model(layout)
{
    // Keeps the rates finite when a frailty is folded into them.
    private const double MaxFrailty = 200;

    public override int[][] WeightForms => Layout.Forms[HazardFormCount..];

    public override bool IsPlainMixture => SharesBaseHazards && !WeightsVary;

    private int HazardFormCount => Shape.Classes * Shape.Risks;

    private bool WeightsVary => Layout.Forms.Length > HazardFormCount;

    private bool SharesBaseHazards => Layout.BaseHazardSets == 1;

    public override RowRule CreateRule<T>() => new MixtureRule<T>(Layout, Layout.BaseHazardSets);

    public override RowRule CreateRuleByClass<T>() => new MixtureRule<T>(Layout, Shape.Classes);

    public override PersonHazards Hazards(double[] point, double[] times, int? latentClass = null) =>
        new MixtureHazards(this, point, times, latentClass);

    public override double[] Start(Random random, double spread, double[][] rates)
    {
        var classes = new ClassProfile[Shape.Classes];
        for (var l = 0; l < classes.Length; l++)
        {
            var equalLogWeight = new double[Shape.Terms];
            var beta = ClassMoves.RandomBeta(Shape, random, spread);
            classes[l] = new ClassProfile(equalLogWeight, beta, rates, Gamma: new double[Shape.ShapeTerms.Size]);
        }
        return Pack(classes);
    }

    public override double[] Derive(Model source, double[] point, Move move, Random random)
    {
        var classes = ((MixtureModel)source).Unpack(point);
        var gamma = Shape.ShapeTerms.Imitate(source.Shape.ShapeTerms, source.Layout.Gamma(point));
        for (var l = 0; l < classes.Length; l++)
        {
            var newRates = StratumBases.Imitate(Shape.Basis, source.Shape.Basis, classes[l].Rates);
            classes[l] = classes[l] with { Rates = newRates, Gamma = gamma };
        }
        return Pack(ClassMoves.Apply(classes, Shape, move, random));
    }

    public override IEnumerable<double[]> Relabellings(double[] point, Cohort cohort)
    {
        var classes = Unpack(point);
        var weights = ClassWeights(point, cohort);
        var heaviestFirst = Enumerable.Range(0, classes.Length).OrderByDescending(l => weights[l]);
        var sorted = heaviestFirst.Select(l => classes[l]).ToArray();

        // With two classes, or with no frailties measured against the first, the prior is the same whichever is first.
        var referenceMatters = Shape.Classes > 2 && SharesBaseHazards;
        var references = referenceMatters ? Shape.Classes : 1;
        var relabellings = new double[references][];
        for (var first = 0; first < references; first++)
            relabellings[first] = Pack([sorted[first], .. sorted[..first], .. sorted[(first + 1)..]]);
        return relabellings;
    }

    public override double[] ClassWeights(double[] point, Cohort cohort)
    {
        var z = new double[Shape.Covariates];
        var personWeights = new double[Shape.Classes];
        var meanWeights = new double[Shape.Classes];

        // If everybody has the same weights, one person will do.
        var people = WeightsVary ? cohort.Rows : 1;
        var totalWeight = Enumerable.Range(0, people).Sum(cohort.WeightOf);
        for (var row = 0; row < people; row++)
        {
            for (var j = 0; j < z.Length; j++)
                z[j] = cohort.Z[j][row];
            PersonWeights(point, z, personWeights);
            for (var l = 0; l < meanWeights.Length; l++)
                meanWeights[l] += cohort.WeightOf(row) * personWeights[l] / totalWeight;
        }
        return meanWeights;
    }

    public override void PersonWeights(double[] point, ReadOnlySpan<double> z, Span<double> weights)
    {
        weights[0] = 0;
        for (var l = 1; l < weights.Length; l++)
        {
            var fromCovariates = WeightsVary ? Layout.Evaluate(point, LogOddsForm(l), z) : 0;
            weights[l] = point[LogOddsPlace(l)] + fromCovariates;
        }
        Softmax(weights);
    }

    /// <summary>The same fit with its classes in another order.</summary>
    public double[] Reorder(double[] point, int[] order) => Pack(Vectors.Pick(Unpack(point), order));

    /// <summary>The classes that a point describes.</summary>
    public ClassProfile[] Unpack(double[] point)
    {
        var classes = new ClassProfile[Shape.Classes];
        for (var l = 0; l < classes.Length; l++)
        {
            var beta = new double[Shape.Risks][];
            for (var r = 0; r < Shape.Risks; r++)
                beta[r] = Layout.Coefficients(point, Layout.HazardForm(l, r));

            var rates = Layout.Rates(point, l);
            classes[l] = new ClassProfile(UnpackLogOdds(point, l), beta, rates, Layout.Gamma(point));
        }

        return classes;
    }

    /// <summary>
    /// The point whose reference is the first class. Where classes share a parameter, the first one's value holds,
    /// because it is written last.
    /// </summary>
    public double[] Pack(ClassProfile[] classes)
    {
        var point = new double[Layout.Size];
        classes[0].Gamma.CopyTo(point, Layout.FirstGamma);
        for (var l = classes.Length - 1; l >= 0; l--)
        {
            var baseHazardOwner = SharesBaseHazards ? classes[0] : classes[l];
            for (var r = 0; r < Shape.Risks; r++)
                PackHazard(point, l, r, classes[l].Beta[r], baseHazardOwner);
            if (l > 0)
                PackLogOdds(point, l, classes[l], reference: classes[0]);
        }
        return point;
    }

    private int LogOddsPlace(int latentClass) => Layout.FirstScalar + latentClass - 1;

    private int[] LogOddsForm(int latentClass) => Layout.Forms[HazardFormCount + latentClass - 1];

    /// <summary>A class's log odds against the first, as coefficients of z.</summary>
    private double[] UnpackLogOdds(double[] point, int latentClass)
    {
        if (latentClass == 0)
            return new double[Shape.Terms];

        var logOdds = WeightsVary ? Layout.Coefficients(point, LogOddsForm(latentClass)) : new double[Shape.Terms];
        logOdds[0] = point[LogOddsPlace(latentClass)];
        return logOdds;
    }

    private void PackLogOdds(double[] point, int latentClass, ClassProfile profile, ClassProfile reference)
    {
        var logOdds = profile.LogWeight.Zip(reference.LogWeight, (own, first) => own - first).ToArray();
        point[LogOddsPlace(latentClass)] = logOdds[0];
        if (WeightsVary)
            Layout.SetCoefficients(point, LogOddsForm(latentClass), logOdds);
    }

    /// <summary>
    /// The class that owns a base hazard has no frailty in a point. So its frailty f moves into the rates, which
    /// become ξ·exp(f), and is taken off the frailty of each class that uses them.
    /// </summary>
    private void PackHazard(double[] point, int latentClass, int risk, double[] beta, ClassProfile owner)
    {
        var ownerFrailty = owner.Beta[risk][0];
        Layout.SetCoefficients(point, Layout.HazardForm(latentClass, risk), [beta[0] - ownerFrailty, .. beta[1..]]);

        var rootFactor = Math.Exp(Math.Clamp(ownerFrailty, -MaxFrailty, MaxFrailty) / 2);
        for (var stratum = 0; stratum < Shape.Strata; stratum++)
        {
            var firstRate = Layout.RatesOf(latentClass, risk, stratum);
            var rates = owner.Rates[stratum * Shape.Risks + risk];
            for (var k = 0; k < rates.Length; k++)
                point[firstRate + k] = Math.Sqrt(rates[k]) * rootFactor;
        }
    }

    /// <summary>Replaces each x by exp(x)/Σ exp(x). Taking off the largest first avoids overflow.</summary>
    private static void Softmax(Span<double> values)
    {
        var largest = double.NegativeInfinity;
        foreach (var value in values)
            largest = Math.Max(largest, value);

        double sum = 0;
        for (var l = 0; l < values.Length; l++)
        {
            values[l] = Math.Exp(values[l] - largest);
            sum += values[l];
        }

        for (var l = 0; l < values.Length; l++)
            values[l] /= sum;
    }
}
