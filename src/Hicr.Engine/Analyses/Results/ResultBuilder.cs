using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Results;

/// <summary>A finished analysis.</summary>
/// <param name="Result">What is stored.</param>
/// <param name="Fitted">The winning model.</param>
/// <param name="ClassProbabilities">Each person's, as [class][row].</param>
internal sealed record Analysis(AnalysisResult Result, FittedModel Fitted, double[][] ClassProbabilities)
{
    /// <summary>The other account of the cohort, if the verdict is unsettled.</summary>
    public (Cell Cell, FittedModel Fitted)? Rival { get; init; }
}

/// <summary>Turns the outcome of a sweep into what is reported.</summary>
internal static class ResultBuilder
{
    public static Analysis Build(Cohort cohort, DataSummary data, FitSettings settings, SweepOutcome outcome)
    {
        var workspace = new Workspace(cohort);
        var fitted = Restore(workspace, outcome.Winner, outcome.Curvature);
        var classProbabilities = fitted.ClassProbabilities(cohort);
        var best = Describe(cohort, GridRow.FromFit(outcome.Winner, data), fitted, classProbabilities);
        if (data.CensoringAsRisk)
            best = best with { CensoringTest = CensoringRisk.Test(fitted) };

        var cell = outcome.Winner.Cell;
        var heap = cell.Heap is { } time ? HeapSummary.Count(cohort, time) : null;
        List<Warning> warnings = [.. FitWarnings.Find(settings, data, outcome, best), .. heap?.Warnings(data) ?? []];
        if (settings.Prior == Prior.None)
            warnings.AddRange(RunawayCheck.Find(cohort, fitted.Model, fitted.Point, outcome.Curvature));

        var result = new AnalysisResult
        {
            Format = heap is null && cell.Terms.IsEmpty ? AnalysisResult.FirstFormat : AnalysisResult.CurrentFormat,
            Data = data,
            CohortHash = cohort.Hash,
            Settings = settings,
            Heap = heap,
            Grid = [.. outcome.Grid.Select(fit => GridRow.FromFit(fit, data))],
            Shaped = [.. outcome.Shaped.Select(fit => GridRow.FromFit(fit, data))],
            Verdict = Verdict.Judge(settings, outcome),
            Best = best,
            Warnings = warnings,
        };
        var rival = Accounts.CloseRival(
            settings.Contenders(outcome.Grid, outcome.Shaped),
            outcome.Winner,
            settings.Criterion
        );
        return new Analysis(result, fitted, classProbabilities)
        {
            Rival = rival is null ? null : (rival.Cell, Restore(workspace, rival, outcome.RivalCurvature)),
        };
    }

    private static FittedModel Restore(Workspace workspace, CellFit fit, double[,]? curvature)
    {
        var model = workspace.ModelOf(fit.Cell);
        var point = fit.Fit.Point;
        var covariance = curvature is null ? null : ParameterCovariance.FromCurvature(curvature, model, point);
        return new FittedModel(model, point, covariance);
    }

    private static BestModel Describe(Cohort cohort, GridRow row, FittedModel fitted, double[][] classProbabilities)
    {
        var (model, point, covariance) = fitted;
        return new BestModel(
            row.Model,
            row.Baseline,
            row.Classes,
            row.Knots,
            row.Psi,
            row.LogLikelihood,
            row.Parameters,
            row.Aic,
            row.Bic,
            row.EffectiveClasses,
            row.Entropy,
            row.Restarts,
            row.RestartsAtBest,
            row.Converged,
            row.StopReason,
            row.Weights,
            WeightsSe: covariance?.StandardErrors(moved => model.ClassWeights(moved, cohort), point),
            ClassEvents: [.. classProbabilities.Select(probabilities => ExpectedEvents(cohort, probabilities))],
            Coefficients: [.. CoefficientSlot.List(model, cohort).Select(slot => Describe(slot, fitted, row.Terms))],
            BaseHazards: BaseHazards(cohort, fitted),
            Point: point,
            PointCovariance: covariance?.Matrix
        )
        {
            Shapes = row.Terms,
            ShapeColumns = StoredShapes.From(fitted),
            Covariance = model.Covariance(point),
            Spreads = Heterogeneity.Spreads(cohort, fitted),
            Memberships = Heterogeneity.Memberships(cohort, fitted),
        };
    }

    /// <summary>A class's events of each risk, counting each person by their probability of being in it.</summary>
    private static double[] ExpectedEvents(Cohort cohort, double[] probabilities)
    {
        var byOutcome = new double[cohort.Risks.Count + 1];
        for (var row = 0; row < cohort.Rows; row++)
            byOutcome[cohort.Outcome[row]] += probabilities[row];

        // Outcome 0 is censoring.
        return byOutcome[1..];
    }

    private static Coefficient Describe(CoefficientSlot slot, FittedModel fitted, IReadOnlyList<NamedTerm> terms)
    {
        double beta = 0;
        double? se = null;
        if (slot.Parameter is { } parameter)
        {
            beta = fitted.Point[parameter];
            se = fitted.Covariance?.StandardError(parameter);
        }
        var (name, _, sd) = slot.Covariate;
        var coefficient = Coefficient.FromEstimate(slot.LatentClass + 1, slot.Risk, name, beta, se, sd);
        return coefficient with { Incomplete = terms.Any(term => term.BearsOn(slot.Risk, name)) };
    }

    private static List<BaseHazard> BaseHazards(Cohort cohort, FittedModel fitted)
    {
        var layout = fitted.Model.Layout;
        var basis = layout.Shape.Basis;
        List<BaseHazard> hazards = [];
        for (var set = 0; set < layout.BaseHazardSets; set++)
        {
            int? owner = layout.BaseHazardSets == 1 ? null : set + 1;
            foreach (var (r, risk) in cohort.Risks.Index())
            {
                var rates = layout.Rates(fitted.Point, set, r);
                var parameters = Enumerable.Range(layout.RatesOf(set, r), basis.Count);
                double?[] errors = [.. parameters.Select(parameter => RateError(fitted, parameter))];
                var knots = basis.Smooth.Count;
                var hazard = new BaseHazard(risk, owner, basis.KnotTimes, rates[..knots], errors[..knots]);
                hazards.Add(basis is JumpBasis ? hazard with { Jump = rates[^1], JumpSe = errors[^1] } : hazard);
            }
        }
        return hazards;
    }

    /// <summary>
    /// The parameter is √ξ, so by the delta method se(ξ) = 2·√ξ·se(√ξ). A rate on its bound has none.
    /// </summary>
    private static double? RateError(FittedModel fitted, int parameter)
    {
        var root = Math.Abs(fitted.Point[parameter]);
        return root == 0 ? null : 2 * root * fitted.Covariance?.StandardError(parameter);
    }
}
