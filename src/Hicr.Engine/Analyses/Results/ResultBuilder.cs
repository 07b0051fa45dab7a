using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Results;

/// <summary>A finished analysis: what is stored, the winning model, and each row's class probabilities as [class][row].</summary>
internal sealed record Analysis(AnalysisResult Result, FittedModel Fitted, double[][] ClassProbabilities);

/// <summary>Turns the results of a sweep's items into what is reported.</summary>
internal static class ResultBuilder
{
    public static Analysis Build(
        Cohort cohort,
        DataSummary data,
        FitSettings settings,
        IReadOnlyDictionary<string, ItemResult> results
    )
    {
        var outcome = new SweepPlan(settings, cohort.Rows).Outcome(results);
        var model = new Workspace(cohort).ModelOf(outcome.Winner.Cell);
        var point = outcome.Winner.Fit.Point;
        var covariance = outcome.Curvature is null
            ? null
            : ParameterCovariance.FromCurvature(outcome.Curvature, model, point);
        var fitted = new FittedModel(model, point, covariance);
        var probabilities = fitted.ClassProbabilities(cohort);

        var row = GridRow.FromFit(outcome.Winner);
        var best = new BestModel(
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
            covariance?.StandardErrors(moved => model.ClassWeights(moved, cohort), point),
            [.. probabilities.Select(column => ExpectedEvents(cohort, column))],
            [.. Coefficients(cohort, fitted)],
            [.. BaseHazards(cohort, fitted)],
            point,
            covariance?.Matrix
        )
        {
            Covariance = model.Covariance(point),
            Spreads = [.. Heterogeneity.Spreads(cohort, fitted)],
            Memberships = [.. Heterogeneity.Memberships(cohort, fitted)],
            CensoringTest = data.CensoringAsRisk ? CensoringRisk.Test(fitted) : null,
        };
        var runaways = settings.Prior == Prior.None ? RunawayCheck.Find(cohort, model, point, outcome.Curvature) : [];
        var result = new AnalysisResult
        {
            Format = AnalysisResult.CurrentFormat,
            Data = data,
            CohortHash = cohort.Hash,
            Settings = settings,
            Grid = [.. outcome.Grid.Select(GridRow.FromFit)],
            Best = best,
            Warnings = [.. FitWarnings.Find(settings, data, outcome, best), .. runaways],
        };
        return new Analysis(result, fitted, probabilities);
    }

    private static double[] ExpectedEvents(Cohort cohort, double[] probabilities)
    {
        var events = new double[cohort.Risks.Count + 1];
        for (var row = 0; row < cohort.Rows; row++)
            events[cohort.Outcome[row]] += probabilities[row];
        return events[1..];
    }

    private static IEnumerable<Coefficient> Coefficients(Cohort cohort, FittedModel fitted) =>
        from l in Enumerable.Range(0, fitted.Model.Shape.Classes)
        from r in Enumerable.Range(0, cohort.Risks.Count)
        from term in fitted.Model.Layout.HazardForm(l, r).Index()
        let covariate = term.Index == 0 ? new Covariate(Covariate.Frailty, 0, 1) : cohort.Covariates[term.Index - 1]
        select term.Item < 0
            ? Coefficient.FromEstimate(l + 1, cohort.Risks[r], covariate.Name, 0, null, covariate.Sd)
            : Coefficient.FromEstimate(
                l + 1,
                cohort.Risks[r],
                covariate.Name,
                fitted.Point[term.Item],
                fitted.Covariance?.StandardError(term.Item),
                covariate.Sd
            );

    private static IEnumerable<BaseHazard> BaseHazards(Cohort cohort, FittedModel fitted)
    {
        var layout = fitted.Model.Layout;
        return from set in Enumerable.Range(0, layout.BaseHazardSets)
            from r in Enumerable.Range(0, cohort.Risks.Count)
            select new BaseHazard(
                cohort.Risks[r],
                layout.BaseHazardSets == 1 ? null : set + 1,
                layout.Shape.Basis.KnotTimes,
                layout.Rates(fitted.Point, set, r),
                [.. Enumerable.Range(layout.RatesOf(set, r), layout.Shape.Basis.Count).Select(RateError)]
            );

        double? RateError(int i) =>
            fitted.Point[i] == 0 ? null : 2 * Math.Abs(fitted.Point[i]) * fitted.Covariance?.StandardError(i);
    }
}
