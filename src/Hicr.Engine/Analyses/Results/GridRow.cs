using System.Text.Json.Serialization;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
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

    /// <summary>Whether the cell was too far behind to get the full search, so that it may hold a lower Ψ.</summary>
    public bool SearchedLightly { get; init; }

    /// <summary>The shape terms. Null in a row of the grid, which has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<NamedTerm>? Shapes { get; init; }

    [JsonIgnore]
    public IReadOnlyList<NamedTerm> Terms => Shapes ?? [];

    public static GridRow FromFit(CellFit fit, DataSummary data, FitSettings settings) =>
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
        )
        {
            SearchedLightly = settings.IsLight(fit.Cell, fit.Restarts),
            Shapes = fit.Cell.Terms.IsEmpty ? null : NamedTerm.List(fit.Cell.Terms, data),
        };

    public double Score(Criterion criterion) => criterion.Pick(Psi, Aic, Bic);

    /// <summary>Its cell, less any terms and jump.</summary>
    public Cell PlaceInGrid() => new(Model, Baseline, Classes, Knots);

    /// <summary>Whether the two rows are of one fit. A place has at most one fit with terms, and one without.</summary>
    public bool IsSameFit(GridRow other) => PlaceInGrid() == other.PlaceInGrid() && Terms.Count == other.Terms.Count;
}
