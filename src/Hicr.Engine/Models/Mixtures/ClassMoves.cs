using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>Ways to turn a good fit into a start for a neighbouring one.</summary>
internal static class ClassMoves
{
    /// <summary>
    /// Variant 0 at the same L keeps the classes. Other variants first drop one class if there are not too few already, and
    /// then add one if there are not enough, by splitting a class or by planting a small new one.
    /// </summary>
    public static ClassProfile[] Apply(ClassProfile[] classes, ModelShape shape, int variant, Random random)
    {
        if (classes.Length == shape.Classes && variant == 0)
            return classes;
        if (classes.Length >= shape.Classes)
        {
            var dropped = variant % classes.Length;
            variant /= classes.Length;
            classes = [.. classes[..dropped], .. classes[(dropped + 1)..]];
        }

        if (classes.Length < shape.Classes)
        {
            var chosen = random.Next(classes.Length);
            var parent = classes[chosen];
            var noise = Noise(shape, random, 1);
            ClassProfile[] children = variant % 2 == 0
                ? [parent.Reweighted(0.5).Shifted(noise, 0.4), parent.Reweighted(0.5).Shifted(noise, -0.4)]
                : [parent.Reweighted(0.9), parent.Reweighted(0.1).Shifted(noise, 1)];
            classes = [.. classes[..chosen], .. children, .. classes[(chosen + 1)..]];
        }

        // The heaviest class makes the best conditioned reference.
        return [.. classes.OrderByDescending(one => one.LogWeight[0])];
    }

    /// <summary>Gaussian values for a class's β, as [risk][term].</summary>
    public static double[][] Noise(ModelShape shape, Random random, double spread) =>
        [.. Enumerable.Range(0, shape.Risks).Select(_ => Enumerable.Range(0, shape.Terms).Select(_ => Normal.Sample(random, 0, spread)).ToArray())];
}
