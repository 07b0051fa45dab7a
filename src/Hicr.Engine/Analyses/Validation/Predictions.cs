using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Scoring;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Analyses.Validation;

/// <summary>What models that never saw these people say about them.</summary>
/// <param name="LogLikelihood">Of their outcomes, under the chosen model.</param>
/// <param name="OneClassLogLikelihood">
/// The same under proportional hazards on the same knots. Cox's own base hazard is a step function, and has no density.
/// </param>
/// <param name="Chosen">
/// The chosen model's cumulative incidences from covariates alone, as [risk][time][row]. There is a row for each
/// person, however many share one in the cohort, and the rows of further imputations follow.
/// </param>
/// <param name="Cox">The same from cause-specific Cox regression.</param>
/// <param name="Unconverged">How many of the fits behind them did not converge.</param>
internal sealed record Predictions(
    double LogLikelihood,
    double? OneClassLogLikelihood,
    double[][][] Chosen,
    double[][][]? Cox,
    int Unconverged
)
{
    /// <summary>Cross-validation: each person is predicted from the folds that they are not in.</summary>
    public static Predictions ByFolds(
        Cohort cohort,
        FitSettings settings,
        FoldOutcome outcome,
        double[] times,
        Cores cores
    )
    {
        cohort = cohort.Repeated();
        var chosenIncidence = NoIncidence(cohort, times);
        var coxIncidence = NoIncidence(cohort, times);
        double logLikelihood = 0;
        double oneClassLogLikelihood = 0;
        foreach (var (fold, fits) in outcome.Folds.Index())
        {
            var split = FoldSplit.Make(cohort, fold, outcome.Folds.Count, settings.Seed);
            var (training, test, _, _) = split;
            var firstRows = Enumerable.Range(0, cohort.Imputations.Count).Select(m => m * cohort.Rows);
            int[] testRows = [.. firstRows.SelectMany(first => split.TestRows.Select(row => first + row))];
            var chosen = Restore(training, split.Adapt(outcome.Cell), fits.Chosen);
            var oneClass = Restore(training, outcome.Cell.WithNothingHidden(), fits.OneClass);

            logLikelihood += HeldOutLogLikelihood(chosen, test);
            oneClassLogLikelihood += HeldOutLogLikelihood(oneClass, test);
            CopyToRows(Incidence(chosen, test, times, cores), testRows, chosenIncidence);
            CopyToRows(IncidenceByCox(training, settings.Ties, test, times, cores), testRows, coxIncidence);
        }

        var unconverged = outcome.Folds.Count(fits => fits.Chosen.Stop != StopReason.Converged);
        return new Predictions(logLikelihood, oneClassLogLikelihood, chosenIncidence, coxIncidence, unconverged);
    }

    /// <summary>External validation: the stored model on other people.</summary>
    /// <param name="result">The stored fit.</param>
    /// <param name="training">
    /// Its cohort if that is at hand, to which the models to compare with are then fitted.
    /// </param>
    /// <param name="people">The other people, on the fit's scaling.</param>
    /// <param name="times">When to predict.</param>
    /// <param name="cores">How many threads to use.</param>
    public static Predictions External(
        AnalysisResult result,
        Cohort? training,
        Cohort people,
        double[] times,
        Cores cores
    )
    {
        people = people.Repeated();
        var chosen = StoredModel.Restore(result) with { Covariance = null };
        var logLikelihood = HeldOutLogLikelihood(chosen, people);
        var incidence = Incidence(chosen, people, times, cores);
        if (training is null)
            return new Predictions(logLikelihood, null, incidence, null, Unconverged: 0);

        var cell = StoredModel.WinningCell(result).WithNothingHidden();
        var (fits, _) = SmallSweep.Run(training, cell, result.Settings.ForItems(), restarts: 1, cores.Cancellation);
        var oneClassLogLikelihood = HeldOutLogLikelihood(Restore(training, cell, fits[0]), people);
        var cox = IncidenceByCox(training, result.Settings.Ties, people, times, cores);
        return new Predictions(logLikelihood, oneClassLogLikelihood, incidence, cox, Unconverged: 0);
    }

    private static FittedModel Restore(Cohort training, Cell cell, Fit fit) =>
        new(new Workspace(training).ModelOf(cell), fit.Point, null);

    private static double[][][] Incidence(FittedModel fitted, Cohort people, double[] times, Cores cores)
    {
        var incidence = NoIncidence(people, times);
        if (times.Length == 0)
            return incidence;

        var everybody = people.Imputations.SelectMany(own => PersonCurves.Predict(fitted, own, times, cores));
        foreach (var (row, curves) in everybody.Index())
        {
            for (var risk = 0; risk < incidence.Length; risk++)
            {
                for (var t = 0; t < times.Length; t++)
                    incidence[risk][t][row] = curves[CurveKind.CumulativeIncidence, risk, t];
            }
        }
        return incidence;
    }

    private static double[][][] IncidenceByCox(Cohort training, Ties ties, Cohort people, double[] times, Cores cores)
    {
        var incidence = NoIncidence(people, times);
        if (times.Length == 0)
            return incidence;

        foreach (var (m, own) in people.Imputations.Index())
        {
            var predicted = CoxIncidence.Predict(
                training.Imputations[m % training.Imputations.Count],
                ties,
                own,
                times,
                cores
            );
            CopyToRows(predicted, [.. Enumerable.Range(m * people.Rows, people.Rows)], incidence);
        }

        return incidence;
    }

    /// <summary>
    /// log L with the rates that are 0 lifted a little. Such a rate would make one new event near its knot impossible,
    /// and so decide the whole score.
    /// </summary>
    private static double HeldOutLogLikelihood(FittedModel fitted, Cohort people)
    {
        var layout = fitted.Model.Layout;
        var basis = layout.Shape.Basis;
        double[] point = [.. fitted.Point];
        double[] lifted = [.. point];
        for (var set = 0; set < layout.BaseHazardSets; set++)
            layout.SetRates(lifted, set, StratumBases.Imitate(basis, basis, layout.Rates(point, set)));

        for (var i = layout.FirstRate; i < layout.Size; i++)
        {
            if (point[i] == 0)
                point[i] = lifted[i];
        }

        return new FittedModel(fitted.Model, point, Covariance: null).LogLikelihood(people);
    }

    private static void CopyToRows(double[][][] ofFold, int[] rows, double[][][] ofCohort)
    {
        for (var risk = 0; risk < ofFold.Length; risk++)
        {
            for (var t = 0; t < ofFold[risk].Length; t++)
            {
                for (var i = 0; i < rows.Length; i++)
                    ofCohort[risk][t][rows[i]] = ofFold[risk][t][i];
            }
        }
    }

    private static double[][][] NoIncidence(Cohort cohort, double[] times) =>
        [.. cohort.Risks.Select(_ => Vectors.Zeros(times.Length, cohort.Imputations.Count * cohort.Rows))];
}
