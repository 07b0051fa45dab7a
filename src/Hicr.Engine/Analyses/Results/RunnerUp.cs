using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Models.Catalog;

namespace Hicr.Engine.Analyses.Results;

/// <summary>How firmly the data favour the winner over its runner-up.</summary>
internal enum Decisiveness
{
    Unsettled,
    Moderate,
    Strong,
}

/// <summary>
/// The best model that gives another answer than the winner to how people differ. The answers are "in one class", "in
/// two classes" and so on, and "by degrees", which every model without classes gives. The report and the warnings
/// both judge by this, so that they cannot disagree.
/// </summary>
/// <param name="Rival">The model.</param>
/// <param name="Gap">How far it is behind the winner, in the criterion that chose the winner.</param>
/// <param name="Decisiveness">What that gap amounts to.</param>
/// <param name="BothHaveClasses">Whether it disputes only the winner's number of classes.</param>
internal sealed record RunnerUp(GridRow Rival, double Gap, Decisiveness Decisiveness, bool BothHaveClasses)
{
    // On the scale of Ψ, which is that of a log likelihood.

    private const double LargestModerateGap = 5;

    /// <summary>What the two disagree on, in words that can follow "the data do not settle".</summary>
    public string Question => BothHaveClasses ? "the number of classes" : "whether people differ by degrees";

    /// <summary>Null if every model tried gives the winner's answer.</summary>
    public static RunnerUp? Find(IEnumerable<GridRow> grid, GridRow winner, Criterion criterion)
    {
        var rivals = grid.Where(row => ClassCount(row) != ClassCount(winner));
        if (rivals.MinBy(row => row.Score(criterion)) is not { } rival)
            return null;

        // A winner may be a rounding error behind a model that it tied with.
        var gap = Math.Max(0, rival.Score(criterion) - winner.Score(criterion));
        var bothHaveClasses = ClassCount(rival) is not null && ClassCount(winner) is not null;
        return new RunnerUp(rival, gap, Judge(gap, criterion), bothHaveClasses);
    }

    /// <summary>Null for a model without classes, although its cell has L = 1.</summary>
    private static int? ClassCount(GridRow row) => ModelCatalog.Find(row.Model).HasClasses ? row.Classes : null;

    private static Decisiveness Judge(double gap, Criterion criterion) =>
        criterion.InPsi(gap) switch
        {
            <= Criteria.LargestUnsettledGap => Decisiveness.Unsettled,
            <= LargestModerateGap => Decisiveness.Moderate,
            _ => Decisiveness.Strong,
        };
}
