using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Inference.Curves;

/// <summary>A group's fitted curves, beside the estimates that need no model.</summary>
internal sealed record ObservedGroup(string Label, CurveSet Fitted, LifeTable Observed);

/// <summary>The groups that one column makes.</summary>
internal sealed record Split(string Column, IReadOnlyList<ObservedGroup> Groups);

/// <summary>All the curves of an analysis. A model with one class has no class curves.</summary>
internal sealed record CohortCurves(
    ObservedGroup Everybody,
    IReadOnlyList<CurveSet> Classes,
    IReadOnlyList<Split> Splits
)
{
    public static CohortCurves Compute(
        FittedModel fitted,
        Cohort cohort,
        IReadOnlyList<Grouping> groupings,
        Cores cores
    )
    {
        Population[] observed = [Population.Everybody, .. groupings.SelectMany(Population.FromGrouping)];
        var classes = Enumerable
            .Range(0, fitted.Model.Shape.Classes is > 1 and var count ? count : 0)
            .Select(l => Population.Everybody with { LatentClass = l });
        var curves = GroupCurves.Compute(
            fitted,
            cohort,
            [.. observed, .. classes],
            TimeGrid.RoundTimes(cohort.Origin, cohort.Time.Max()),
            cores
        );
        var tables = cores.Map(observed.Length, g => new LifeTable(cohort, observed[g].Rows(cohort)));

        var next = 0;
        return new CohortCurves(
            Take("everybody"),
            curves[observed.Length..],
            [.. groupings.Select(grouping => new Split(grouping.Column, [.. grouping.Labels.Select(Take)]))]
        );

        ObservedGroup Take(string label) => new(label, curves[next], tables[next++]);
    }
}
