using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Analyses.Results;

/// <summary>One cell of the grid, as reported. The members are explained in <see cref="CellFit"/>.</summary>
internal record GridRow(
    string Model,
    Baseline Baseline,
    int Classes,
    int Knots,
    double Psi,
    double LogLikelihood,
    int Parameters,
    double Aic,
    double Bic,
    double EffectiveClasses,
    double Entropy,
    int Restarts,
    int RestartsAtBest,
    bool Converged,
    StopReason StopReason,
    IReadOnlyList<double> Weights
)
{
    /// <summary>Whether Ψ, AIC and BIC are only upper bounds, and log L a lower one.</summary>
    public bool IsBound => ModelCatalog.Find(Model).IsBound;

    public static GridRow FromFit(CellFit fit) =>
        new(
            fit.Cell.Model,
            fit.Cell.Baseline,
            fit.Cell.Classes,
            fit.Cell.Knots,
            fit.Fit.Psi,
            fit.Fit.LogLikelihood,
            fit.Parameters,
            fit.Aic,
            fit.Bic,
            fit.EffectiveClasses,
            fit.Entropy,
            fit.Restarts,
            fit.RestartsAtBest,
            fit.Fit.Stop == StopReason.Converged,
            fit.Fit.Stop,
            fit.Weights
        );

    public double Score(Criterion criterion) => criterion.Pick(Psi, Aic, Bic);

    public Cell ToCell() => new(Model, Baseline, Classes, Knots);
}
