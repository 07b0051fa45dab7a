using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;

namespace Hicr.Engine.Analyses.Validation;

/// <summary>A cell searched afresh on the rows outside one fold.</summary>
internal sealed record FoldItem(Cell Cell, int Fold, int Folds, int Restarts) : WorkItem<Optimum>(Cell)
{
    public override double Cost => Restarts * Cell.Cost;

    public override ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation)
    {
        var split = FoldSplit.Make(workspace.Cohort, Fold, Folds, settings.Seed);
        var (fits, evaluations) = SmallSweep.Run(split.Training, split.Adapt(Cell), settings, Restarts, cancellation);
        return Result(new Optimum(fits[^1]), evaluations);
    }

    protected override string Describe() => $"fold/{Fold}of{Folds}/{Restarts}";
}
