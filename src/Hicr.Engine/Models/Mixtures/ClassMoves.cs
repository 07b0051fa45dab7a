using Hicr.Engine.Models.Core;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>Ways to turn a good fit into a start for a neighbouring one.</summary>
internal static class ClassMoves
{
    private const double TinyShare = 0.02,
        OutlierShare = 0.003,
        OutlierFrailty = 6;

    public static ClassProfile[] Apply(ClassProfile[] classes, ModelShape shape, Move move, Random random)
    {
        if (move.Kind == MoveKind.Keep)
            return classes;
        var list = ByWeight(classes).ToList();
        if (move.Kind == MoveKind.Shake)
        {
            // A tiny class's coefficients are held by little but the prior, and its rival optima lie further apart.
            var shaken = move.Number % list.Count;
            var isTiny = list[shaken].LogWeight[0] - list[0].LogWeight[0] < Math.Log(TinyShare);
            list[shaken] = list[shaken].Shifted(Noise(shape, random, isTiny ? 2 : 1), 1);
            return [.. list];
        }

        if (list.Count >= shape.Classes)
            list.RemoveAt(move.Kind == MoveKind.Outliers ? list.Count - 1 : move.Number % list.Count);
        if (list.Count < shape.Classes)
        {
            var chosen = move.Kind == MoveKind.Outliers ? 0 : random.Next(list.Count);
            list.AddRange(Children(list[chosen], Noise(shape, random, 1), move));
            list.RemoveAt(chosen);
        }

        return [.. ByWeight(list)];
    }

    /// <summary>Gaussian values for a class's β, as [risk][term].</summary>
    public static double[][] Noise(ModelShape shape, Random random, double spread) =>
        [
            .. Enumerable
                .Range(0, shape.Risks)
                .Select(_ => Enumerable.Range(0, shape.Terms).Select(_ => Normal.Sample(random, 0, spread)).ToArray()),
        ];

    // The heaviest class makes the best conditioned reference.
    private static IEnumerable<ClassProfile> ByWeight(IEnumerable<ClassProfile> classes) =>
        classes.OrderByDescending(one => one.LogWeight[0]);

    private static ClassProfile[] Children(ClassProfile parent, double[][] noise, Move move)
    {
        if (move.Kind == MoveKind.Split)
            return [parent.Reweighted(0.5).Shifted(noise, 0.4), parent.Reweighted(0.5).Shifted(noise, -0.4)];
        if (move.Kind == MoveKind.Plant)
            return [parent.Reweighted(0.9), parent.Reweighted(0.1).Shifted(noise, 1)];
        noise[move.Number % noise.Length][0] += OutlierFrailty;
        return [parent, parent.Reweighted(OutlierShare).Shifted(noise, 1)];
    }
}
