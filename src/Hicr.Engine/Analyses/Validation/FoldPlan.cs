using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Validation;

/// <summary>
/// The fits to one fold's training rows: of the chosen cell, and of proportional hazards on its knots.
/// </summary>
internal sealed record FoldFits(Fit Chosen, Fit OneClass);

/// <summary>All that a cross-validation found: the chosen cell, and each fold's fits.</summary>
internal sealed record FoldOutcome(Cell Cell, IReadOnlyList<FoldFits> Folds) : PlanOutcome;

/// <summary>
/// The plan of a cross-validation: in each fold the chosen cell, and the one in which nothing is hidden.
/// </summary>
internal sealed class FoldPlan(FitSettings settings, Cell cell, int folds) : Plan
{
    public const int MaxFolds = 1000;

    public override IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results)
    {
        // The two are the same cell if the winner has one class.
        Cell[] cells = [cell, cell.WithNothingHidden()];
        List<WorkItem> items = [];
        foreach (var fitted in cells.Distinct())
        {
            for (var fold = 0; fold < folds; fold++)
                items.Add(Item(fitted, fold));
        }
        return [new Stage("folds", items, 0)];
    }

    public override FoldOutcome Outcome(IReadOnlyDictionary<string, ItemResult> results)
    {
        List<FoldFits> fits = [];
        for (var fold = 0; fold < folds; fold++)
        {
            var chosen = Item(cell, fold).FindingIn(results).Fit;
            var oneClass = Item(cell.WithNothingHidden(), fold).FindingIn(results).Fit;
            fits.Add(new FoldFits(chosen, oneClass));
        }
        return new FoldOutcome(cell, fits);
    }

    private FoldItem Item(Cell fitted, int fold) => new(fitted, fold, folds, settings.Restarts);
}
