using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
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
    private const double MinClassShare = 0.05;
    private const int MinClassSize = 25;
    private const int MinEvents = 10;
    private const int MinEventsPerCovariate = 2;

    public static IEnumerable<Warning> Find(
        FitSettings settings,
        DataSummary data,
        SweepOutcome outcome,
        BestModel best
    ) =>
        [
            .. DataWarnings.Find(data),
            .. GridEdges(settings, outcome),
            .. SearchDoubts(settings, best),
            .. SmallClasses(data, best),
            .. CloseRunnerUp(settings, data, outcome),
            .. Approximations(data, outcome, best),
        ];

    /// <summary>
    /// What else may make people seem to differ in a winner: rounded times, or too few knots for strata.
    /// </summary>
    public static IEnumerable<Warning> OfStandIns(Cohort cohort, Cell winner)
    {
        if (winner.HidesNothing)
            yield break;

        if (CoarseTimes.AreIn(cohort))
        {
            var otherBaseline = winner.Baseline == Baseline.Even ? ", and --baseline quantile" : "";
            yield return new Warning(
                CoarseTimes.WarningCode,
                "Many events share each time, but the model takes times to be exact. "
                    + "With many people and few times, rounding alone usually makes people seem to differ. "
                    + $"Before you report this model, check it with finer times{otherBaseline}."
            );
        }

        var needed = StratumKnots.Needed(cohort);
        if (winner.Knots < needed)
        {
            yield return new Warning(
                StratumKnots.WarningCode,
                $"Without strata the hazards need K = {needed}, and the best model has K = {winner.Knots}. "
                    + "With strata a knot costs more than a class, so classes may stand in for knots. "
                    + $"Check with --knots {needed}, or with fewer strata."
            );
        }
    }

    private static IEnumerable<Warning> GridEdges(FitSettings settings, SweepOutcome outcome)
    {
        var best = outcome.Winner.Cell;
        List<Cell> tried = [.. outcome.Grid.Select(fit => fit.Cell).Where(cell => cell.Model == best.Model)];
        if (Edge([.. tried.Select(cell => cell.Classes)], best.Classes) is { } classEdge)
            yield return GridEdge(classEdge, "classes", $"L = {best.Classes}");
        // Where hicr chose the knots, it left out the fewest on purpose.
        var knotEdge = Edge([.. tried.Select(cell => cell.Knots)], best.Knots);
        if (knotEdge is "most" || (knotEdge is not null && !settings.WidensKnots))
            yield return GridEdge(knotEdge, "knots", $"K = {best.Knots}");
    }

    /// <summary>"most" or "fewest" if a better value may lie beyond those tried, and otherwise null.</summary>
    private static string? Edge(HashSet<int> tried, int chosen)
    {
        // A single value is the user's choice.
        if (tried.Count == 1)
            return null;
        if (chosen == tried.Max())
            return "most";

        // Below 1 there is nothing worth trying.
        return chosen == tried.Min() && chosen > 1 ? "fewest" : null;
    }

    private static Warning GridEdge(string edge, string option, string chosen) =>
        new(
            "grid-edge",
            $"The best model has the {edge} {option} that were tried ({chosen}). "
                + $"Widen --{option} to see whether a better one lies beyond."
        );

    private static IEnumerable<Warning> SearchDoubts(FitSettings settings, BestModel best)
    {
        var hasSingleOptimum = ModelCatalog.Find(best.Model).HasClasses && best.Classes == 1;
        if (best.RestartsAtBest <= 1 && !hasSingleOptimum)
        {
            var how =
                best.RestartsAtBest == 1
                    ? $"by only one of its {best.Restarts} random starts"
                    : $"from a neighbouring fit, but by none of its {best.Restarts} random starts";
            yield return new Warning(
                "single-start",
                $"The best model's Ψ was reached {how}, so a better optimum may exist. Run again with more --restarts."
            );
        }

        if (!best.Converged)
        {
            var reason =
                best.StopReason == StopReason.EvaluationLimit
                    ? "it ran out of evaluations"
                    : "no step lowered Ψ although its slope was not zero";
            yield return new Warning(
                "not-converged",
                $"The optimiser did not converge on the best model: {reason}. Do not rely on its estimates."
            );
        }

        if (settings.Errors != ErrorMethod.None && best.PointCovariance is null)
        {
            yield return new Warning(
                "not-positive-definite",
                "The curvature of Ψ at the best model is not positive definite, so there are no error bars. "
                    + "The data do not determine every parameter: try fewer classes, knots or covariates."
            );
        }
    }

    private static IEnumerable<Warning> SmallClasses(DataSummary data, BestModel best)
    {
        var covariates = data.Covariates.Count;
        var eventsNeeded = Math.Max(MinEvents, MinEventsPerCovariate * covariates);
        foreach (var (latentClass, weight) in best.Weights.Index())
        {
            var name = $"Class {latentClass + 1}";
            var people = best.ClassPeople?[latentClass] ?? weight * data.PeopleUsed;
            if (best.Classes > 1 && (weight < MinClassShare || people < MinClassSize))
            {
                yield return new Warning(
                    "tiny-class",
                    Invariant($"{name} holds {100 * weight:0.0}% of the cohort, about {people:0} people. ")
                        + "A class this small may stand for a few outliers."
                );
            }

            foreach (var (r, events) in best.ClassEvents[latentClass].Index())
            {
                if (Math.Round(events) >= eventsNeeded)
                    continue;
                var whoHas = best.Classes > 1 ? $"{name} has about" : "The cohort has";
                yield return new Warning(
                    "few-events",
                    Invariant($"{whoHas} {events:0} event(s) of risk '{data.Risks[r]}', ")
                        + $"too few to pin down its hazard and {covariates} hazard ratio(s)."
                );
            }
        }
    }

    private static IEnumerable<Warning> CloseRunnerUp(FitSettings settings, DataSummary data, SweepOutcome outcome)
    {
        var criterion = settings.Criterion;
        var rows = settings
            .Contenders(outcome.Grid, outcome.Shaped)
            .Select(fit => GridRow.FromFit(fit, data, settings));
        var runnerUp = RunnerUp.Find(rows, GridRow.FromFit(outcome.Winner, data, settings), criterion);
        if (runnerUp?.Decisiveness != Decisiveness.Unsettled)
            yield break;

        var rival = runnerUp.Rival;
        var kind = ModelCatalog.Find(rival.Model).HasClasses
            ? $"with L = {rival.Classes}"
            : $"without classes ({rival.Model})";
        yield return new Warning(
            "close-runner-up",
            Invariant($"A model {kind} is only {runnerUp.Gap:0.00} behind in {criterion.Label()}, ")
                + $"so the data do not settle {runnerUp.Question}."
        );
    }

    private static IEnumerable<Warning> Approximations(DataSummary data, SweepOutcome outcome, BestModel best)
    {
        var roughest = outcome.Grid.Concat(outcome.Shaped).MaxBy(fit => fit.QuadratureError);
        if (roughest?.QuadratureError > Refinement.Tolerance)
        {
            yield return new Warning(
                "quadrature",
                $"Even with the most nodes, Ψ of {roughest.Cell.Model} may be off by up to "
                    + Invariant($"{roughest.QuadratureError:0.00}.")
            );
        }

        var changing = data.Covariates.Where(covariate => covariate.Changes).Select(covariate => $"'{covariate.Name}'");
        if (changing.Any() && ModelCatalog.Find(best.Model).HasRandomSlopes)
        {
            yield return new Warning(
                "fixed-slope",
                $"The Gaussian model gives everybody the same hazard ratio for {string.Join(", ", changing)}, "
                    + "since it can let that vary only for covariates that stay the same through follow-up."
            );
        }

        if (data.CensoringAsRisk)
        {
            yield return new Warning(
                "censoring-as-risk",
                "Censoring is modelled as a risk, so every cumulative incidence counts only events seen before "
                    + "censoring. Fit without --censoring-as-risk for incidences to publish."
            );
        }

        if (best.IsBound)
        {
            yield return new Warning(
                "bound",
                "The best model was fitted by a bound on its likelihood. The bound shrinks the differences between "
                    + "people toward 0, and its intervals are too narrow if people do differ."
            );
        }
    }
}
