using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The search for one cell and the one with a class fewer, on some other cohort than the user's.</summary>
internal static class SmallSweep
{
    public static FitSettings For(Cell cell, ItemSettings settings, int restarts) =>
        new()
        {
            Models = [cell.Model],
            Classes = cell.Classes > 1 ? [cell.Classes - 1, cell.Classes] : [1],
            Knots = [cell.Knots],
            Baselines = [cell.Baseline],
            Restarts = restarts,
            Seed = settings.Seed,
            Optimizer = settings.Optimizer,
            Prior = settings.Prior,
            Errors = ErrorMethod.None,
            // They gain a fraction of a unit of Ψ, and would be paid for in every resample.
            KeepsRivals = false,
        };

    /// <summary>The fits in order of their classes, so that the cell's own is the last.</summary>
    public static (Fit[] Fits, long Evaluations) Run(
        Workspace workspace,
        FitSettings settings,
        CancellationToken cancellation
    )
    {
        var plan = new SweepPlan(settings, workspace.Cohort.Rows);
        var results = PlanRunner.Run(plan, workspace, settings.ForItems(), cancellation: cancellation);
        return (
            [.. plan.Outcome(results).Grid.Select(cell => cell.Fit)],
            results.Values.Sum(result => result.Evaluations)
        );
    }
}
