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
    /// <summary>The strata that anybody enters in, by their numbers. Empty without strata.</summary>
    public IReadOnlyList<(int Stratum, ObservedGroup Group)> Strata { get; init; } = [];

    public static CohortCurves Compute(
        FittedModel fitted,
        Cohort cohort,
        IReadOnlyList<Grouping> groupings,
        Cores cores
    )
    {
        // One pass over the cohort serves every population: everybody, then each grouping's groups, then the classes.
        Population[] groups = [Population.Everybody, .. groupings.SelectMany(Population.FromGrouping)];
        var classCount = fitted.Model.Shape.Classes;
        var classes = classCount > 1 ? Enumerable.Range(0, classCount).Select(Population.InClass) : [];
        var times = TimeGrid.RoundTimes(cohort.Origin, cohort.Time.Max());
        var curves = GroupCurves.Compute(fitted, cohort, [.. groups, .. classes], times, cores);
        var tables = cores.Map(groups.Length, g => Observe(cohort, groups[g]));

        List<Split> splits = [];
        var firstGroup = 1;
        foreach (var grouping in groupings)
        {
            ObservedGroup[] members = [.. grouping.Labels.Select((label, i) => Group(label, firstGroup + i))];
            splits.Add(new Split(grouping.Column, members));
            firstGroup += members.Length;
        }
        return new CohortCurves(Group("everybody", 0), curves[groups.Length..], splits)
        {
            Strata = OfStrata(fitted, cohort, times, cores),
        };

        ObservedGroup Group(string label, int g) => new(label, curves[g], tables[g]);
    }

    public static LifeTable Observe(Cohort cohort, Population population) =>
        new([
            .. cohort.Imputations.Select(
                (own, m) => new ProductLimit(own, population.InImputation(m, cohort).Rows(own))
            ),
        ]);

    /// <summary>Each stratum is computed by itself, since its bands need no other stratum's rates.</summary>
    private static (int, ObservedGroup)[] OfStrata(FittedModel fitted, Cohort cohort, double[] times, Cores cores)
    {
        if (cohort.Strata is null)
            return [];

        var grouping = new Grouping("", cohort.Strata.Names, cohort.Stack(own => own.Strata!.OfRow));
        var filled = Population
            .FromGrouping(grouping)
            .Index()
            .Where(stratum => grouping.IsAlwaysFilled(stratum.Index, cohort.Rows))
            .ToList();
        return cores.Map(filled.Count, i =>
        {
            var (stratum, population) = filled[i];
            var curves = GroupCurves.Compute(fitted, cohort, [population], times, cores with { Threads = 1 })[0];
            return (stratum, new ObservedGroup(grouping.Labels[stratum], curves, Observe(cohort, population)));
        });
    }
}
