using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The best fit in a cell, and how it was found.</summary>
/// <param name="Cell">The place in the grid.</param>
/// <param name="Fit">The polished optimum.</param>
/// <param name="Rows">The cohort's size (N).</param>
/// <param name="Entropy">1 − Σ −p·log p / (N·log L) over class probabilities p: 1 if every class is certain.</param>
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

    /// <summary>How far log L may be off through that quadrature; 0 for a model that has none.</summary>
    public double QuadratureError { get; init; }

    public int Parameters => Fit.Point.Length;

    public double Aic => Score(Criterion.Aic);

    public double Bic => Score(Criterion.Bic);

    /// <summary>
    /// exp(−Σ w·log w): L if the classes are equally large, and near 1 if one holds nearly everybody.
    /// </summary>
    public double EffectiveClasses => Math.Exp(ShannonEntropy(Weights));

    /// <summary>−Σ p·log p.</summary>
    public static double ShannonEntropy(double[] probabilities) => probabilities.Sum(p => p > 0 ? -p * Math.Log(p) : 0);

    public double Score(Criterion criterion) => criterion.Score(Fit, Rows);
}
