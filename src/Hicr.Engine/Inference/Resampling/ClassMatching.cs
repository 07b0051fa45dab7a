using System.Numerics;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Resampling;

internal static class ClassMatching
{
    /// <summary>
    /// For each original class, the new class that stands for it: the one-to-one choice under which the two fits most often put a person
    /// in the same class. Both are given as probabilities by [class][row].
    /// </summary>
    public static int[] Match(double[][] original, double[][] found)
    {
        var overlap = Array.ConvertAll(original, own => Array.ConvertAll(found, other => Vectors.Dot(own, other)));

        // For each set of new classes, the best way to give them to the first so many original ones.
        var best = new (double Overlap, int Last)[1 << found.Length];
        for (var taken = 1; taken < best.Length; taken++)
        {
            best[taken].Overlap = -1;
            for (var last = 0; last < found.Length; last++)
            {
                var total =
                    (taken >> last & 1) == 0
                        ? -1
                        : best[taken ^ 1 << last].Overlap + overlap[BitOperations.PopCount((uint)taken) - 1][last];
                if (total > best[taken].Overlap)
                    best[taken] = (total, last);
            }
        }

        var order = new int[found.Length];
        for (int l = order.Length - 1, left = best.Length - 1; l >= 0; left ^= 1 << order[l--])
            order[l] = best[left].Last;
        return order;
    }
}
