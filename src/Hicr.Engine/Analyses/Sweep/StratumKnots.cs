using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// With strata, a knot costs a rate in every one of them, while a class costs what it always did. So Ψ would rather
/// buy a class than the knots that the hazards' common shape needs, and finds classes where there are none. Those knots
/// are therefore counted without the strata, and the default grid starts there.
/// </summary>
internal static class StratumKnots
{
    public const string WarningCode = "few-knots";

    // The default grid is raised only while the rates are at most so many, and at most this share of the events.
    private const int MostRates = 2000;
    private const double MostRatesPerEvent = 0.5;

    private static readonly int[] Counts = [.. FitSettings.Standard.Knots, .. Widening.FurtherKnots];

    /// <summary>
    /// The fewest knots with which one class, without strata, is as good as it gets. 0 for a cohort that has none.
    /// </summary>
    public static int Needed(Cohort cohort)
    {
        if (cohort.Strata is null)
            return 0;

        var paths = cohort.Paths is null ? null : cohort.Paths with { Strata = null };
        var workspace = new Workspace(cohort.Imputations[0] with { Strata = null, Paths = paths });
        var heap = Heaps.Find(cohort);
        List<double> scores = [];
        foreach (var knots in Counts)
        {
            // As in a sweep, the knots beyond the default grid are tried only while they gain.
            if (Widening.FurtherKnots.Contains(knots) && scores[^1] > scores.Min())
                break;

            var cell = new Cell("latent-class", Baseline.Quantile, Classes: 1, knots) { Heap = heap };
            var objective = workspace.ObjectiveOf(cell, Prior.Gaussian);
            var search = new LocalSearch(objective, Optimizer.Gradient, RandomStreams.Create(0, "knots"));
            scores.Add(Optima.Rank(search.Descend(search.RandomStart(0))));
        }

        return Counts[scores.FindIndex(score => score <= scores.Min() + Criteria.LargestUnsettledGap)];
    }

    /// <summary>
    /// The settings without the knots that are too few, unless the user named them or the cohort can bear no more.
    /// </summary>
    public static FitSettings Apply(FitSettings settings, Cohort cohort)
    {
        if (cohort.Strata is null || !settings.WidensKnots)
            return settings;

        var mostRates = Math.Min(MostRates, MostRatesPerEvent * cohort.Events.Sum());
        var bearable = Counts.LastOrDefault(knots =>
            cohort.StratumCount * cohort.Risks.Count * (knots + 1) <= mostRates
        );
        var fewest = Math.Min(Needed(cohort), bearable);
        if (fewest <= settings.Knots.Min())
            return settings;
        return settings with { Knots = [fewest, .. settings.Knots.Where(knots => knots > fewest)] };
    }
}
