using Hicr.Engine.Analyses.Planning;

namespace Hicr.Engine.Analyses.Bootstrap;

/// <summary>The model at <paramref name="Point"/> fitted again to rows drawn with replacement, with its classes matched to the original's.</summary>
internal sealed record ResampleItem(Cell Cell, double[] Point, int Index) : WorkItem(Cell)
{
    public override double Cost => 4 * Cell.Cost;

    protected override string Describe() => $"resample/{Digest(Point)}/{Index}";
}

/// <summary>The likelihood ratio of the cell against one class fewer, on outcomes drawn from the fit with one fewer at <paramref name="Point"/>.</summary>
internal sealed record NullItem(Cell Cell, double[] Point, int Index) : WorkItem(Cell)
{
    public override double Cost => 12 * Cell.Cost;

    protected override string Describe() => $"null/{Digest(Point)}/{Index}";
}

/// <summary>The cell searched afresh on the rows outside one fold.</summary>
internal sealed record FoldItem(Cell Cell, int Fold, int Folds, int Restarts) : WorkItem(Cell)
{
    public override double Cost => Restarts * Cell.Cost;

    protected override string Describe() => $"fold/{Fold}of{Folds}/{Restarts}";
}
