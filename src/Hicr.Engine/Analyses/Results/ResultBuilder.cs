using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Results;

/// <summary>A finished analysis.</summary>
/// <param name="Result">What is stored.</param>
/// <param name="Fitted">The winning model.</param>
/// <param name="ClassProbabilities">Each person's, as [class][row].</param>
internal sealed record Analysis(AnalysisResult Result, FittedModel Fitted, double[][] ClassProbabilities);

/// <summary>Turns the outcome of a sweep into what is reported.</summary>
internal static class ResultBuilder
{
    public static Analysis Build(Cohort cohort, DataSummary data, FitSettings settings, SweepOutcome outcome)
    {
        var fitted = WinningModel(cohort, outcome);
        var classProbabilities = fitted.ClassProbabilities(cohort);
        var best = Describe(cohort, GridRow.FromFit(outcome.Winner), fitted, classProbabilities);
        if (data.CensoringAsRisk)
            best = best with { CensoringTest = CensoringRisk.Test(fitted) };

        List<Warning> warnings = [.. FitWarnings.Find(settings, data, outcome, best)];
        if (settings.Prior == Prior.None)
            warnings.AddRange(RunawayCheck.Find(cohort, fitted.Model, fitted.Point, outcome.Curvature));

        var result = new AnalysisResult
        {
            Format = AnalysisResult.CurrentFormat,
            Data = data,
            CohortHash = cohort.Hash,
            Settings = settings,
            Grid = [.. outcome.Grid.Select(GridRow.FromFit)],
            Best = best,
            Warnings = warnings,
        };
        return new Analysis(result, fitted, classProbabilities);
    }

    private static FittedModel WinningModel(Cohort cohort, SweepOutcome outcome)
    {
        var model = new Workspace(cohort).ModelOf(outcome.Winner.Cell);
        var point = outcome.Winner.Fit.Point;
        if (outcome.Curvature is null)
            return new FittedModel(model, point, null);
        return new FittedModel(model, point, ParameterCovariance.FromCurvature(outcome.Curvature, model, point));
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
            Coefficients: [.. CoefficientSlot.List(model, cohort).Select(slot => Describe(slot, fitted))],
            BaseHazards: BaseHazards(cohort, fitted),
            Point: point,
            PointCovariance: covariance?.Matrix
        )
        {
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

    private static Coefficient Describe(CoefficientSlot slot, FittedModel fitted)
    {
        double beta = 0;
        double? se = null;
        if (slot.Parameter is { } parameter)
        {
            beta = fitted.Point[parameter];
            se = fitted.Covariance?.StandardError(parameter);
        }
        return Coefficient.FromEstimate(
            slot.LatentClass + 1,
            slot.Risk,
            slot.Covariate.Name,
            beta,
            se,
            slot.Covariate.Sd
        );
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
                hazards.Add(new BaseHazard(risk, owner, basis.KnotTimes, rates, errors));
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
