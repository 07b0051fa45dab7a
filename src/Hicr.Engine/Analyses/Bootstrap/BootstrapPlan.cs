using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Bootstrap;

/// <summary>All that a bootstrap found.</summary>
/// <param name="Refits">The fit to each resample.</param>
/// <param name="NullFit">
/// The best fit with one class fewer on the same knots, or null if there is only one class.
/// </param>
/// <param name="NullDraws">The statistic of each cohort drawn from that fit.</param>
/// <param name="Observed">
/// The same statistic of the user's cohort. Null with one class, and in a job of version 0.2.
/// </param>
internal sealed record BootstrapOutcome(
    IReadOnlyList<Refit> Refits,
    Fit? NullFit,
    IReadOnlyList<NullDraw> NullDraws,
    double? Observed
) : PlanOutcome;

/// <summary>
/// The plan of a bootstrap: first the fit with one class fewer and the gain over it, and then every resample.
/// </summary>
/// <param name="settings">Those of the sweep that chose the cell.</param>
/// <param name="rows">The cohort's size.</param>
/// <param name="cell">The winning cell.</param>
/// <param name="point">Its optimum.</param>
/// <param name="resamples">How many for the intervals, and again for the test of the number of classes.</param>
internal sealed class BootstrapPlan(FitSettings settings, int rows, Cell cell, double[] point, int resamples) : Plan
{
    /// <summary>The fewest whose extremes are the ends of a 95% interval: 1/(39 + 1) lies beyond each.</summary>
    public const int LeastResamples = 39;

    public const int MaxResamples = 100_000;

    // Finds the model that the null cohorts are drawn from.
    private SweepPlan NullSweep => SmallSweep.CreatePlan(cell, settings.ForItems(), settings.Restarts, rows);

    // Searches the user's cohort just as each null cohort is searched. The fit's own, far wider search would find gains
    // that the null cohorts have too but are not searched for, and so would confirm classes that are not there.
    private SweepPlan ObservedSweep => SmallSweep.CreatePlan(cell, settings.ForItems(), NullItem.Restarts, rows);

    private bool TestsClasses => cell.Classes > 1;

    public override IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results)
    {
        var costOfEach = new ResampleItem(cell, point, 0).Cost + new NullItem(cell, point, 0).Cost;
        var searches = TestsClasses ? NullSweep.Stages(results).Concat(ObservedSweep.Stages(results)) : [];
        foreach (var stage in searches)
            yield return stage with
            {
                LaterCost = stage.LaterCost + resamples * costOfEach,
            };

        yield return new Stage("resamples", [.. NullItems(NullFit(results)), .. ResampleItems()], 0);
    }

    public override BootstrapOutcome Outcome(IReadOnlyDictionary<string, ItemResult> results)
    {
        var nullFit = NullFit(results);
        return new BootstrapOutcome(
            [.. ResampleItems().Select(item => item.FindingIn(results))],
            nullFit,
            [.. NullItems(nullFit).Select(item => item.FindingIn(results))],
            Observed(results)
        );
    }

    private Fit? NullFit(IReadOnlyDictionary<string, ItemResult> results) =>
        TestsClasses ? NullSweep.Outcome(results).Grid[0].Fit : null;

    private double? Observed(IReadOnlyDictionary<string, ItemResult> results)
    {
        if (!TestsClasses)
            return null;

        var grid = ObservedSweep.Outcome(results).Grid;
        return NullItem.Statistic(grid[0].Fit.LogLikelihood, grid[1].Fit.LogLikelihood);
    }

    private IEnumerable<ResampleItem> ResampleItems() =>
        Enumerable.Range(0, resamples).Select(index => new ResampleItem(cell, point, index));

    private IEnumerable<NullItem> NullItems(Fit? nullFit) =>
        nullFit is null ? [] : Enumerable.Range(0, resamples).Select(index => new NullItem(cell, nullFit.Point, index));
}
