using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Numerics.Optimisation;
using static System.FormattableString;

namespace Hicr.Engine.Analyses.Results;

/// <summary>The reasons to doubt a winner.</summary>
internal static class FitWarnings
{
    private const double TinyShare = 0.05,
        TinyPeople = 25,
        FewEvents = 10;

    public static IEnumerable<Warning> Find(
        FitSettings settings,
        DataSummary data,
        SweepOutcome outcome,
        BestModel best
    ) =>
        [
            .. DataWarnings.Find(data),
            .. Edges(settings, best),
            .. Search(settings, best),
            .. SmallClasses(data, best),
            .. RunnerUp(settings.Criterion, outcome),
            .. Approximations(data, outcome, best),
        ];

    private static IEnumerable<Warning> Approximations(DataSummary data, SweepOutcome outcome, BestModel best)
    {
        if (outcome.Grid.MaxBy(fit => fit.QuadratureError) is { QuadratureError: > Refinement.Tolerance } rough)
            yield return new(
                "quadrature",
                Invariant(
                    $"Even with the most nodes, Ψ of {rough.Cell.Model} may be off by up to {rough.QuadratureError:0.00}."
                )
            );
        if (data.CensoringAsRisk)
            yield return new(
                "censoring-as-risk",
                "Censoring is modelled as a risk, so every cumulative incidence counts only events seen before censoring. Fit without --censoring-as-risk for incidences to publish."
            );
        if (best.IsBound)
            yield return new(
                "bound",
                "The best model was fitted by a bound on its likelihood. The bound shrinks the differences between people toward 0, and its intervals are too narrow if people do differ."
            );
    }

    private static IEnumerable<Warning> Edges(FitSettings settings, BestModel best)
    {
        if (ModelCatalog.Find(best.Model).HasClasses && Edge(settings.Classes, best.Classes) is { } classes)
            yield return new(
                "grid-edge",
                $"The best model has the {classes} classes that were tried (L = {best.Classes}). Widen --classes to see whether a better one lies beyond."
            );
        if (Edge(settings.Knots, best.Knots) is { } knots)
            yield return new(
                "grid-edge",
                $"The best model has the {knots} knots that were tried (K = {best.Knots}). Widen --knots to see whether a better one lies beyond."
            );

        // A single value is the user's choice and no edge, and below 1 there is nothing worth trying.
        static string? Edge(IReadOnlyList<int> tried, int chosen) =>
            tried.Count == 1 ? null
            : chosen == tried.Max() ? "most"
            : chosen == tried.Min() && chosen > 1 ? "fewest"
            : null;
    }

    private static IEnumerable<Warning> Search(FitSettings settings, BestModel best)
    {
        if (best.RestartsAtBest <= 1 && (best.Classes > 1 || !ModelCatalog.Find(best.Model).HasClasses))
        {
            var found =
                best.RestartsAtBest == 1
                    ? $"by only one of its {best.Restarts} random starts"
                    : $"from a neighbouring fit, but by none of its {best.Restarts} random starts";
            yield return new(
                "single-start",
                $"The best model's Ψ was reached {found}, so a better optimum may exist. Run again with more --restarts."
            );
        }

        if (!best.Converged)
        {
            var reason =
                best.StopReason == StopReason.EvaluationLimit
                    ? "it ran out of evaluations"
                    : "no step lowered Ψ although its slope was not zero";
            yield return new(
                "not-converged",
                $"The optimiser did not converge on the best model: {reason}. Do not rely on its estimates."
            );
        }

        if (settings.Errors != ErrorMethod.None && best.PointCovariance is null)
            yield return new(
                "not-positive-definite",
                "The curvature of Ψ at the best model is not positive definite, so there are no error bars. The data do not determine every parameter: try fewer classes, knots or covariates."
            );
    }

    private static IEnumerable<Warning> SmallClasses(DataSummary data, BestModel best)
    {
        foreach (var (l, weight) in best.Weights.Index())
        {
            if (best.Classes > 1 && (weight < TinyShare || weight * data.RowsUsed < TinyPeople))
                yield return new(
                    "tiny-class",
                    Invariant(
                        $"Class {l + 1} holds {100 * weight:0.0}% of the cohort, about {weight * data.RowsUsed:0} people. A class this small may stand for a few outliers."
                    )
                );
            foreach (var (r, events) in best.ClassEvents[l].Index())
            {
                if (Math.Round(events) >= Math.Max(FewEvents, 2 * data.Covariates.Count))
                    continue;
                var who = best.Classes > 1 ? $"Class {l + 1} has about" : "The cohort has";
                yield return new(
                    "few-events",
                    Invariant(
                        $"{who} {events:0} event(s) of risk '{data.Risks[r]}', too few to pin down its hazard and {data.Covariates.Count} hazard ratio(s)."
                    )
                );
            }
        }
    }

    private static IEnumerable<Warning> RunnerUp(Criterion criterion, SweepOutcome outcome)
    {
        var rival = outcome
            .Grid.Where(fit => fit.Cell.Classes != outcome.Winner.Cell.Classes)
            .MinBy(fit => fit.Score(criterion));
        if (
            rival is not null
            && Math.Max(0, rival.Score(criterion) - outcome.Winner.Score(criterion)) is var gap and <= 2
        )
            yield return new(
                "close-runner-up",
                Invariant(
                    $"A model with L = {rival.Cell.Classes} is only {gap:0.00} behind in {criterion.Label()}, so the data do not settle the number of classes."
                )
            );
    }
}
