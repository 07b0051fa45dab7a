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
        var fitted = Restore(
            workspace,
            settings.Prior,
            outcome.Winner,
            [outcome.Curvature, .. outcome.FurtherCurvatures]
        );
        var classProbabilities = fitted.ClassProbabilities(cohort);
        var best = Describe(cohort, GridRow.FromFit(outcome.Winner, data, settings), fitted, classProbabilities);
        if (data.CensoringAsRisk)
            best = best with { CensoringTest = CensoringRisk.Test(fitted) };

        if (fitted.Influences is not null && fitted.Model.Refined() is not null)
            best = best with { Refinement = outcome.Winner.Optima[0].Refinement };

        var cell = outcome.Winner.Cell;
        var heap = cell.Heap is { } time ? HeapSummary.Count(cohort, time) : null;
        List<Warning> warnings = [.. FitWarnings.Find(settings, data, outcome, best), .. heap?.Warnings(data) ?? []];
        warnings.AddRange(FitWarnings.OfStandIns(cohort, cell));
        if (settings.Prior == Prior.None)
            warnings.AddRange(RunawayCheck.Find(cohort, fitted.Model, outcome.Winner.Fit.Point, outcome.Curvature));

        var hasPlainDesign = data.IdColumn is null && cohort.Strata is null && cohort.Imputations.Count == 1;
        var suitsFirstFormat = hasPlainDesign && heap is null && cell.Terms.IsEmpty;

        var result = new AnalysisResult
        {
            Format = suitsFirstFormat ? AnalysisResult.FirstFormat : AnalysisResult.CurrentFormat,
            Data = data,
            CohortHash = cohort.Hash,
            Settings = settings,
            Heap = heap,
            Grid = [.. outcome.Grid.Select(fit => GridRow.FromFit(fit, data, settings))],
            Shaped = [.. outcome.Shaped.Select(fit => GridRow.FromFit(fit, data, settings))],
            Verdict = Verdict.Judge(settings, outcome),
            Best = best,
            Warnings = warnings,
        };
        var rival = Accounts.CloseRival(
            settings.Contenders(outcome.Grid, outcome.Shaped),
            outcome.Winner,
            settings.Criterion
        );
        var analysis = new Analysis(result, fitted, classProbabilities);
        if (rival is null)
            return analysis;

        var ofRival = Restore(
            workspace,
            settings.Prior,
            rival,
            [outcome.RivalCurvature, .. outcome.FurtherRivalCurvatures]
        );
        return analysis with { Rival = (rival.Cell, ofRival) };
    }

    /// <summary>
    /// The fit with its covariance, pooled over the imputations, for each of which there may be a curvature.
    /// </summary>
    private static FittedModel Restore(Workspace workspace, Prior prior, CellFit fit, double[,]?[] curvatures)
    {
        var model = workspace.ModelOf(fit.Cell);
        List<FittedModel> fits = [];
        foreach (var (imputation, (point, refinement)) in fit.Optima.Index())
        {
            var curvature = curvatures.ElementAtOrDefault(imputation);
            var covariance = curvature is null ? null : ParameterCovariance.FromCurvature(curvature, model, point);
            var own = new FittedModel(model, point, covariance);
            if (covariance is not null && workspace.Cohort.SamplingWeights is not null)
            {
                var objective = workspace.ObjectiveOf(fit.Cell, prior, imputation: imputation).Refined(refinement);
                var influences = imputation == 0 ? Influences.Compute(objective, point, covariance) : null;
                own = own with { Covariance = covariance.Sandwich(objective, point), Influences = influences };
            }

            fits.Add(own);
        }

        return FittedModel.Pool(fits);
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
            BaseHazards: [.. Enumerable.Range(0, cohort.StratumCount).SelectMany(s => BaseHazards(cohort, fitted, s))],
            Point: point,
            PointCovariance: covariance?.Matrix
        )
        {
            Shapes = row.Terms,
            ClassPeople =
            [
                .. classProbabilities.Select(ofClass => ofClass.Select((p, row) => cohort.FrequencyOf(row) * p).Sum()),
            ],
            ShapeColumns = StoredShapes.From(fitted),
            ImputedPoints = fitted.ImputedPoints.Count == 0 ? null : fitted.ImputedPoints,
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
            byOutcome[cohort.Outcome[row]] += cohort.FrequencyOf(row) * probabilities[row];

        // Outcome 0 is censoring.
        return byOutcome[1..];
    }

    private static Coefficient Describe(CoefficientSlot slot, FittedModel fitted, IReadOnlyList<NamedTerm> terms)
    {
        double beta = 0;
        double? se = null;
        Pooled? pooling = null;
        if (slot.Parameter is { } parameter)
        {
            beta = fitted.Point[parameter];
            se = fitted.Covariance?.StandardError(parameter);
            pooling = fitted.Pooling(parameter);
        }
        var (name, _, sd) = slot.Covariate;
        var coefficient = Coefficient.FromEstimate(slot.LatentClass + 1, slot.Risk, name, beta, se, sd, pooling);
        return coefficient with { Incomplete = terms.Any(term => term.BearsOn(slot.Risk, name)) };
    }

    private static List<BaseHazard> BaseHazards(Cohort cohort, FittedModel fitted, int stratum)
    {
        var layout = fitted.Model.Layout;
        var basis = layout.Shape.Basis.InStratum(stratum);
        List<BaseHazard> hazards = [];
        for (var set = 0; set < layout.BaseHazardSets; set++)
        {
            int? owner = layout.BaseHazardSets == 1 ? null : set + 1;
            foreach (var (r, risk) in cohort.Risks.Index())
            {
                var rates = layout.Rates(fitted.Point, set, r, stratum);
                var parameters = Enumerable.Range(layout.RatesOf(set, r, stratum), basis.Count);
                double?[] errors = [.. parameters.Select(parameter => RateError(fitted, parameter))];
                var knots = basis.Smooth.Count;
                var hazard = new BaseHazard(risk, owner, basis.KnotTimes, rates[..knots], errors[..knots])
                {
                    Stratum = cohort.Strata?.Names[stratum],
                };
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
