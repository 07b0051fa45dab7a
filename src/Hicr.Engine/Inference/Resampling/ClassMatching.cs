using System.Numerics;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Models.Mixtures;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Resampling;

/// <summary>Undoes label switching: a refit may find the same classes in another order.</summary>
internal static class ClassMatching
{
    /// <summary>
    /// A point of the objective's model, with its classes in the order of those at the original point.
    /// </summary>
    public static double[] Align(PsiObjective objective, double[] original, double[] found)
    {
        if (objective.Model is not MixtureModel mixture || mixture.Shape.Classes == 1)
            return found;

        var originalProbabilities = objective.ClassProbabilities(original);
        if (objective.Design.Rows.Cohort.Weights is { } weights)
        {
            foreach (var ofClass in originalProbabilities)
                Vectors.Multiply(ofClass, weights, ofClass);
        }

        return mixture.Reorder(found, Match(originalProbabilities, objective.ClassProbabilities(found)));
    }

    /// <summary>
    /// For each original class, the new class that stands for it: the one-to-one choice under which the two fits most
    /// often put a person in the same class. Both fits are given as probabilities by [class][row].
    /// </summary>
    public static int[] Match(double[][] original, double[][] found)
    {
        var overlaps = Vectors.Zeros(original.Length, found.Length);
        for (var l = 0; l < original.Length; l++)
        {
            for (var m = 0; m < found.Length; m++)
                overlaps[l][m] = Vectors.Dot(original[l], found[m]);
        }
        return BestAssignment(overlaps);
    }

    /// <summary>
    /// Solves the assignment problem by dynamic programming over subsets. A subset of n new classes, held as bits,
    /// goes to the first n original ones. Its best total follows from those of the subsets with one class less.
    /// </summary>
    private static int[] BestAssignment(double[][] overlaps)
    {
        var classes = overlaps.Length;
        var subsets = 1 << classes;
        var bestTotal = new double[subsets];
        var lastChoice = new int[subsets];
        for (var subset = 1; subset < subsets; subset++)
        {
            var lastOriginal = BitOperations.PopCount((uint)subset) - 1;
            bestTotal[subset] = double.NegativeInfinity;
            for (var choice = 0; choice < classes; choice++)
            {
                if (!Contains(subset, choice))
                    continue;

                var total = bestTotal[Without(subset, choice)] + overlaps[lastOriginal][choice];
                if (total > bestTotal[subset])
                {
                    bestTotal[subset] = total;
                    lastChoice[subset] = choice;
                }
            }
        }

        var assignment = new int[classes];
        var unassigned = subsets - 1;
        for (var l = classes - 1; l >= 0; l--)
        {
            assignment[l] = lastChoice[unassigned];
            unassigned = Without(unassigned, assignment[l]);
        }
        return assignment;
    }

    private static bool Contains(int subset, int member) => (subset & (1 << member)) != 0;

    private static int Without(int subset, int member) => subset & ~(1 << member);
}
