using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>Carries out each <see cref="MoveKind"/>, which turns a good fit into a start for a neighbour.</summary>
internal static class ClassMoves
{
    // A class is tiny below this share of the heaviest one's weight. Its coefficients are held by little but the
    // prior, so its rival optima lie further apart, and it is shaken harder.
    private const double TinyShare = 0.02;
    private const double TinyShakeDeviation = 2;
    private const double ShakeDeviation = 1;

    // The standard deviation of the step in β that the halves of a split class take, in opposite directions.
    private const double SplitDeviation = 0.4;

    // A new class's share of its parent's weight.
    private const double PlantedShare = 0.1;

    /// <summary>The classes of a start for a model of the given shape.</summary>
    public static ClassProfile[] Apply(ClassProfile[] fitted, ModelShape shape, Move move, Random random)
    {
        if (move.Kind == MoveKind.Keep)
            return fitted;

        var classes = HeaviestFirst(fitted);
        if (move.Kind == MoveKind.Shake)
        {
            Shake(classes, move.Number % classes.Count, shape, random);
            return [.. classes];
        }

        if (classes.Count >= shape.Classes)
            classes.RemoveAt(move.Number % classes.Count);
        if (classes.Count < shape.Classes)
        {
            var parent = random.Next(classes.Count);
            var children = Children(classes[parent], RandomBeta(shape, random, 1), move);
            classes.RemoveAt(parent);
            classes.AddRange(children);
        }
        return [.. HeaviestFirst(classes)];
    }

    /// <summary>Gaussian values with mean 0 for a class's β, as [risk][term].</summary>
    public static double[][] RandomBeta(ModelShape shape, Random random, double deviation)
    {
        var beta = Vectors.Zeros(shape.Risks, shape.Terms);
        for (var r = 0; r < shape.Risks; r++)
        {
            for (var j = 0; j < shape.Terms; j++)
                beta[r][j] = Normal.Sample(random, 0, deviation);
        }
        return beta;
    }

    // The heaviest class makes the best conditioned reference.
    private static List<ClassProfile> HeaviestFirst(IEnumerable<ClassProfile> classes) =>
        [.. classes.OrderByDescending(profile => profile.LogWeight[0])];

    private static void Shake(List<ClassProfile> classes, int shaken, ModelShape shape, Random random)
    {
        var logShareOfHeaviest = classes[shaken].LogWeight[0] - classes[0].LogWeight[0];
        var deviation = logShareOfHeaviest < Math.Log(TinyShare) ? TinyShakeDeviation : ShakeDeviation;
        classes[shaken] = classes[shaken].Shifted(RandomBeta(shape, random, deviation), 1);
    }

    /// <summary>The two classes that replace a parent, given a standard Gaussian shift for β.</summary>
    private static ClassProfile[] Children(ClassProfile parent, double[][] shift, Move move)
    {
        if (move.Kind == MoveKind.Split)
        {
            var half = parent.Reweighted(0.5);
            return [half.Shifted(shift, SplitDeviation), half.Shifted(shift, -SplitDeviation)];
        }

        var planted = parent.Reweighted(PlantedShare).Shifted(shift, 1);
        return [parent.Reweighted(1 - PlantedShare), planted];
    }
}
