using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Optimisation;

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

    /// <summary>
    /// The fit to each imputation; empty without them. The cell's scores and shares are their means, and its point is
    /// the first one's.
    /// </summary>
    public IReadOnlyList<PolishedFit> Imputed { get; init; } = [];

    /// <summary>The optimum in each imputation, of which there is just one unless values were imputed.</summary>
    public IReadOnlyList<(double[] Point, int Refinement)> Optima =>
        Imputed.Count == 0 ? [(Fit.Point, Refinement)] : [.. Imputed.Select(own => (own.Fit.Point, own.Refinement))];

    public int Parameters => Fit.Point.Length;

    public double Aic => Score(Criterion.Aic);

    public double Bic => Score(Criterion.Bic);

    /// <summary>
    /// exp(−Σ w·log w): L if the classes are equally large, and near 1 if one holds nearly everybody.
    /// </summary>
    public double EffectiveClasses => Math.Exp(ShannonEntropy(Weights));

    /// <summary>−Σ weight·p·log p.</summary>
    public static double ShannonEntropy(double[] probabilities, double[]? weights = null) =>
        probabilities.Select((p, i) => p > 0 ? (weights?[i] ?? 1) * -p * Math.Log(p) : 0).Sum();

    /// <summary>A cell's fit from its fits to each imputation.</summary>
    public static CellFit FromPolished(Found found, IReadOnlyList<PolishedFit> fits, int rows)
    {
        double Mean(Func<PolishedFit, double> value) => Pooled.Mean([.. fits.Select(value)]);

        var stop = fits.Select(own => own.Fit.Stop)
            .FirstOrDefault(reason => reason != StopReason.Converged, StopReason.Converged);
        var mean = new Fit(Mean(own => own.Fit.Psi), Mean(own => own.Fit.LogLikelihood), fits[0].Fit.Point, stop);
        var fit = fits.Count == 1 ? fits[0].Fit : mean;
        var weights = Vectors.Mean([.. fits.Select(own => own.Weights)]);
        return new CellFit(
            found.Cell,
            fit,
            rows,
            Mean(own => own.Entropy),
            weights,
            found.Restarts,
            found.RestartsAtBest
        )
        {
            Refinement = fits[0].Refinement,
            QuadratureError = fits.Max(own => own.QuadratureError),
            Imputed = fits.Count == 1 ? [] : fits,
        };
    }

    public double Score(Criterion criterion) => criterion.Score(Fit, Rows);
}
