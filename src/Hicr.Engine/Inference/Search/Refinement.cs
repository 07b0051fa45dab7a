using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Inference.Search;

/// <summary>A polished fit, with the objective that it is the optimum of.</summary>
/// <param name="Objective">The objective.</param>
/// <param name="Fit">The optimum.</param>
/// <param name="Level">How often the model's integral was refined.</param>
/// <param name="Error">How much log L differs at the neighbouring level; 0 where there is no integral.</param>
internal sealed record Refinement(PsiObjective Objective, Fit Fit, int Level, double Error)
{
    /// <summary>The promised accuracy of log L.</summary>
    public const double Tolerance = 0.05;

    /// <summary>
    /// The change to the next level is only part of the error, so it must be well under the tolerance.
    /// </summary>
    public const double AcceptedChange = 0.4 * Tolerance;

    /// <summary>Polishes on ever finer quadrature, until a finer one would hardly change log L.</summary>
    public static Refinement Polish(PsiObjective objective, double[] point, LocalSearch search) =>
        Polish(objective, point, (finer, start) => search.On(finer).Polish(start));

    /// <summary>The same, with any way of taking a start to the optimum of an objective.</summary>
    public static Refinement Polish(PsiObjective objective, double[] point, Func<PsiObjective, double[], Fit> polish)
    {
        Fit? fit = null;
        var level = 0;
        double error = 0;
        while (objective.Refined() is { } finer)
        {
            error = Math.Abs(finer.Evaluate(point, []) - objective.Evaluate(point, []));
            if (error > AcceptedChange)
            {
                objective = finer;
                level++;
                fit = null;
                continue;
            }

            if (fit is not null)
                break;

            // This level is fine enough at the start. The next round checks it again at its own optimum.
            fit = polish(objective, point);
            point = fit.Point;
        }

        fit ??= polish(objective, point);
        return new Refinement(objective, fit, level, error);
    }
}
