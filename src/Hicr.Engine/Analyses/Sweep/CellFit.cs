using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The best fit in a cell, and how it was found.</summary>
/// <param name="Cell">The place in the grid.</param>
/// <param name="Fit">The polished optimum.</param>
/// <param name="Rows">The cohort's size (N).</param>
/// <param name="Entropy">1 − Σ −p log p / (N log L): 1 when everyone's class is certain.</param>
/// <param name="Weights">The classes' shares.</param>
/// <param name="Restarts">The independent random starts made.</param>
/// <param name="RestartsAtBest">Those that reached the optimum unaided.</param>
internal sealed record CellFit(
    Cell Cell,
    Fit Fit,
    int Rows,
    double Entropy,
    double[] Weights,
    int Restarts,
    int RestartsAtBest
)
{
    /// <summary>How often the model's quadrature was refined for this fit.</summary>
    public int Refinement { get; init; }

    public double QuadratureError { get; init; }

    public int Parameters => Fit.Point.Length;

    public double Aic => 2 * Parameters - 2 * Fit.LogLikelihood;

    public double Bic => Parameters * Math.Log(Rows) - 2 * Fit.LogLikelihood;

    public double EffectiveClasses => Math.Exp(Weights.Sum(weight => weight > 0 ? -weight * Math.Log(weight) : 0));

    public double Score(Criterion criterion) => criterion.Pick(Fit.Psi, Aic, Bic);
}

/// <summary>All that a sweep found. The curvature is the winner's, and null if no error bars were asked for.</summary>
internal sealed record SweepOutcome(IReadOnlyList<CellFit> Grid, CellFit Winner, double[,]? Curvature);
