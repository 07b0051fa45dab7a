using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Models.Catalog;
using Hicr.Seed.Api;

namespace Hicr.Seed.Presenting;

/// <summary>
/// Follows one fit's grid: in its journal, of which each look reads only what is new, and at last in its outcome.
/// One thread at a time may use it.
/// </summary>
internal sealed class FitGrid(StoredFit fit)
{
    private readonly LowestPsi own = new();
    private LowestPsi? inherited;
    private long lastSequence;
    private GridView? final;

    public GridView Read(bool hasFinished, CancellationToken cancellation)
    {
        if (hasFinished)
            final ??= Final(fit.ReadOutcome().Outcome);
        return final ?? Provisional(cancellation);
    }

    private static CellView View(Cell cell, double? psi) =>
        new(
            cell.Model,
            Names.Spell(cell.Baseline),
            cell.Classes,
            cell.Knots,
            double.IsFinite(psi ?? double.NaN) ? psi : null,
            ModelCatalog.Find(cell.Model).IsBound
        );

    private static CellView View(CellFit found) => View(found.Cell, found.Fit.Psi);

    private static string Describe(CellFit shaped)
    {
        var classes = shaped.Cell.Classes == 1 ? "1 class" : $"{shaped.Cell.Classes} classes";
        return $"{shaped.Cell.Model} with {classes} and shape terms, at Ψ = {shaped.Fit.Psi:#,0.0}";
    }

    private GridView Final(SweepOutcome outcome)
    {
        var winner = outcome.Winner;
        var criterion = fit.Job.Settings.Criterion;
        var hasTerms = !winner.Cell.Terms.IsEmpty;

        List<string> notes = [];
        if (fit.Job.Imputations > 1)
            notes.Add($"Each Ψ is the mean over {fit.Job.Imputations} imputations.");
        if (criterion != Criterion.Psi)
            notes.Add($"The model was chosen by {criterion.Label()}.");
        if (hasTerms)
            notes.Add($"The chosen model is none of these. It is {Describe(winner)}, and the report has more.");

        List<CellView> cells = [.. outcome.Grid.Select(View)];
        return new GridView(IsProvisional: false, string.Join(' ', notes), cells, hasTerms ? null : View(winner));
    }

    private GridView Provisional(CancellationToken cancellation)
    {
        inherited ??= ReadInheritance();
        CatchUp(cancellation);

        // An earlier job may have had cells that this one has not, so only this job's own results widen the grid.
        var places = fit.Job.Settings.Cells().Union(own.ByCell.Keys);
        List<CellView> cells = [.. places.Select(cell => View(cell, Lowest(cell, own, inherited)))];

        List<string> notes = [];
        if (own.HasSeenSample && cells.Exists(cell => cell.Psi is null))
            notes.Add("The search begins on a sample. A cell gets its Ψ once it is fitted to the whole cohort.");
        if (fit.Job.Imputations > 1)
            notes.Add($"These are of the first imputation. The final ones are means over all {fit.Job.Imputations}.");
        return new GridView(IsProvisional: true, string.Join(' ', notes), cells, Chosen: null);
    }

    private static double? Lowest(Cell cell, params LowestPsi[] searches) =>
        searches.Where(search => search.ByCell.ContainsKey(cell)).Min(search => (double?)search.ByCell[cell]);

    private LowestPsi ReadInheritance()
    {
        var lowest = new LowestPsi();
        lowest.Take(fit.ReadInheritance());
        return lowest;
    }

    private void CatchUp(CancellationToken cancellation)
    {
        while (fit.ReadJournal(after: lastSequence) is { Count: > 0 } batches)
        {
            own.Take(batches.SelectMany(batch => batch.Results));
            lastSequence = batches[^1].Sequence;
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
