using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;

namespace Hicr.Engine.Analyses.Validation;

/// <summary>The plan of a cross-validation: in each fold the chosen cell, and beside it the model in which nothing is hidden.</summary>
internal sealed class FoldPlan(FitSettings settings, Cell cell, int folds) : IPlan
{
    public const int MaxFolds = 1000;

    public int Folds => folds;

    public FoldItem Chosen(int fold) => new(cell, fold, folds, settings.Restarts);

    public FoldItem OneClass(int fold) => Chosen(fold) with { Cell = cell.WithNothingHidden() };

    public IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results) =>
        [
            new(
                "folds",
                [
                    .. Enumerable
                        .Range(0, folds)
                        .Select(Chosen)
                        .Concat(Enumerable.Range(0, folds).Select(OneClass))
                        .DistinctBy(item => item.Key),
                ],
                0
            ),
        ];
}
