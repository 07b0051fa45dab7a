using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Shapes;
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
) : PlanOutcome
{
    /// <summary>The shape terms of the null fit, which both sides of the test have.</summary>
    public TermSet NullTerms { get; init; } = TermSet.None;
}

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

    /// <summary>How many the cohort has. Resamples and null cohorts take them in turn.</summary>
    public int Imputations { get; init; } = 1;

    /// <summary>
    /// Whether the cohort has sampling weights. Null cohorts would have to be sampled as it was, which they do not say.
    /// </summary>
    public bool IsWeighted { get; init; }

    // Finds the model that the null cohorts are drawn from, with whatever terms serve it best. With the winner's terms
    // alone, a class could be confirmed for doing the work of a missing one.
    private SweepPlan NullSweep =>
        SmallSweep.CreatePlan(
            cell with
            {
                Terms = TermSet.None,
            },
            settings.ForItems(),
            settings.Restarts,
            rows,
            Imputations,
            settings.Shapes
        );

    private bool TestsClasses => cell.Classes > 1 && !IsWeighted;

    public override IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results)
    {
        var costOfEach = new ResampleItem(cell, point, 0).Cost + new NullItem(cell, point, 0).Cost;
        foreach (var stage in Searches(results))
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
            nullFit?.Fit,
            [.. NullItems(nullFit).Select(item => item.FindingIn(results))],
            nullFit is null ? null : Observed(nullFit, results)
        )
        {
            NullTerms = nullFit?.Cell.Terms ?? TermSet.None,
        };
    }

    private IEnumerable<Stage> Searches(IReadOnlyDictionary<string, ItemResult> results)
    {
        if (!TestsClasses)
            yield break;
        foreach (var stage in NullSweep.Stages(results))
            yield return stage;
        foreach (var stage in ObservedSweep(NullFit(results)!).Stages(results))
            yield return stage;
    }

    private CellFit? NullFit(IReadOnlyDictionary<string, ItemResult> results)
    {
        if (!TestsClasses)
            return null;
        var outcome = NullSweep.Outcome(results);
        var fits = settings.Contenders(outcome.Grid, outcome.Shaped);
        return Criterion.Psi.Choose(fits.FindAll(fit => fit.Cell.Classes < cell.Classes));
    }

    /// <summary>The null model with one class more.</summary>
    private Cell Alternative(CellFit nullFit) => nullFit.Cell with { Classes = cell.Classes };

    /// <summary>
    /// Searches the user's cohort just as each null cohort is searched. The fit's own, far wider search would find
    /// gains that the null cohorts have too but are not searched for, and so would confirm classes that are not there.
    /// </summary>
    private SweepPlan ObservedSweep(CellFit nullFit) =>
        SmallSweep.CreatePlan(Alternative(nullFit), settings.ForItems(), NullItem.Restarts, rows, Imputations);

    private double Observed(CellFit nullFit, IReadOnlyDictionary<string, ItemResult> results)
    {
        var grid = ObservedSweep(nullFit).Outcome(results).Grid;
        return NullItem.Statistic(grid[0].Fit.LogLikelihood, grid[1].Fit.LogLikelihood);
    }

    private IEnumerable<ResampleItem> ResampleItems() =>
        Enumerable
            .Range(0, resamples)
            .Select(index => new ResampleItem(cell, point, index) { Imputation = index % Imputations });

    private IEnumerable<NullItem> NullItems(CellFit? nullFit)
    {
        if (nullFit is null)
            return [];
        return Enumerable
            .Range(0, resamples)
            .Select(index => new NullItem(Alternative(nullFit), nullFit.Optima[index % Imputations].Point, index)
            {
                Imputation = index % Imputations,
            });
    }
}
