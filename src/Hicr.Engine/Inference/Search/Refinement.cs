using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Inference.Search;

/// <summary>A polished fit, with the objective that it is the optimum of.</summary>
/// <param name="Objective">The objective.</param>
/// <param name="Fit">The optimum.</param>
/// <param name="Level">How often the model's integral was refined.</param>
/// <param name="Error">How much log L differs from that of the neighbouring level; 0 where there is no integral.</param>
internal sealed record Refinement(PsiObjective Objective, Fit Fit, int Level, double Error)
{
    /// <summary>The promised accuracy of log L.</summary>
    public const double Tolerance = 0.05;

    /// <summary>Polishes on ever finer quadrature, until the next finer one would change log L by well under the tolerance.</summary>
    public static Refinement Polish(PsiObjective objective, double[] point, LocalSearch search) =>
        Polish(objective, point, (finer, start) => search.On(finer).Polish(start));

    public static Refinement Polish(PsiObjective objective, double[] point, Func<PsiObjective, double[], Fit> polish)
    {
        Fit? fit = null;
        var (level, error) = (0, 0.0);
        while (objective.Refined() is { } finer)
        {
            error = Math.Abs(finer.Evaluate(point, []) - objective.Evaluate(point, []));
            if (error > 0.4 * Tolerance)
                (objective, level, fit) = (finer, level + 1, null);
            else if (fit is null)
                point = (fit = polish(objective, point)).Point;
            else
                break;
        }

        return new Refinement(objective, fit ?? polish(objective, point), level, error);
    }
}
