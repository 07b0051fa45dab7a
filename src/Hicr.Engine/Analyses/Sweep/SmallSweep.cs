using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The search for one cell and the one with a class fewer, for a resample or a fold.</summary>
internal static class SmallSweep
{
    /// <summary>
    /// The plan of such a sweep. It is paid for in every resample, so it has no rivals and no error bars.
    /// </summary>
    public static SweepPlan CreatePlan(
        Cell cell,
        ItemSettings settings,
        int restarts,
        int rows,
        int imputations,
        string shapes = ShapeList.None
    )
    {
        var search = new FitSettings
        {
            Restarts = restarts,
            Seed = settings.Seed,
            Optimizer = settings.Optimizer,
            Prior = settings.Prior,
            Errors = ErrorMethod.None,
            Shapes = shapes,
        };
        Cell[] cells = cell.Classes > 1 ? [cell with { Classes = cell.Classes - 1 }, cell] : [cell];
        return new SweepPlan(search, rows, cell.Heap, ExchangeMode.BestFits)
        {
            Cells = cells,
            Imputations = imputations,
        };
    }

    /// <summary>
    /// Runs it on this thread. The fits are in order of their classes, so the cell's own is the last.
    /// Imputations are pooled.
    /// </summary>
    public static (Fit[] Fits, long Evaluations) Run(
        Cohort cohort,
        Cell cell,
        ItemSettings settings,
        int restarts,
        CancellationToken cancellation
    )
    {
        var plan = CreatePlan(cell, settings, restarts, cohort.People, cohort.Imputations.Count);
        var workspace = new Workspace(cohort);
        var results = PlanRunner.Run(plan, workspace, settings, cancellation: cancellation);
        Fit[] fits = [.. plan.Outcome(results).Grid.Select(cellFit => Pool(cellFit, workspace))];
        return (fits, results.Values.Sum(result => result.Evaluations));
    }

    private static Fit Pool(CellFit fit, Workspace workspace)
    {
        var model = workspace.ModelOf(fit.Cell);
        var pooled = FittedModel.Pool([
            .. fit.Optima.Select(own => new FittedModel(model, own.Point, Covariance: null)),
        ]);
        return fit.Fit with { Point = pooled.Point };
    }
}
