using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>
/// How a fit under sampling weights depends on who was sampled. The people are dealt at random into groups. A quantity
/// that depends on them both through the fit and directly, as a group's curve does, has the variance Σ (its derivative
/// in the log of a group's weights)².
/// </summary>
/// <param name="GroupOfRow">Each row's group.</param>
/// <param name="OnPoint">
/// That derivative of the parameters, H⁻¹·Σ weight·score, as [group][parameter]. The last groups hold nobody, and stand
/// for the prior.
/// </param>
internal sealed record Influences(int[] GroupOfRow, double[][] OnPoint)
{
    // With so many groups, chance moves a standard error by about 4%.
    private const int Groups = 256;

    /// <summary>
    /// What a row counts for in its group. Its people were sampled one by one, so their effects add as squares.
    /// </summary>
    public static double WeightOf(Cohort cohort, int row) => cohort.WeightOf(row) / Math.Sqrt(cohort.FrequencyOf(row));

    /// <param name="objective">Ψ.</param>
    /// <param name="point">Its optimum.</param>
    /// <param name="inverseCurvature">H⁻¹ there.</param>
    public static Influences Compute(PsiObjective objective, double[] point, ParameterCovariance inverseCurvature)
    {
        var cohort = objective.Design.Rows.Cohort;
        int[] groupOfRow = [.. Enumerable.Range(0, cohort.Rows).Select(row => row % Groups)];
        RandomStreams.Create(0, "influences").Shuffle(groupOfRow);

        var scores = Vectors.Zeros(Groups, point.Length);
        objective.VisitScores(point, (row, score) =>
            Vectors.AddScaled(score, WeightOf(cohort, row), scores[groupOfRow[row]])
        );
        double[][] withPrior = [.. scores, .. PriorScores(objective, point)];
        return new Influences(groupOfRow, Vectors.TimesSymmetric(withPrior, inverseCurvature.Matrix));
    }

    /// <summary>
    /// One score for each parameter that has a prior, as in the sandwich, and last the prior's gradient. That gives how
    /// far the prior has pulled the fit, which counts as an error because rescaled weights make the pull stronger.
    /// </summary>
    private static IEnumerable<double[]> PriorScores(PsiObjective objective, double[] point)
    {
        for (var i = 0; i < point.Length; i++)
        {
            var score = new double[point.Length];
            score[i] = Math.Sqrt(ParameterCovariance.PriorCurvature(objective, i));
            if (score[i] > 0)
                yield return score;
        }

        var gradient = new double[point.Length];
        Array.Copy(point, gradient, objective.Penalised);
        yield return gradient;
    }
}
