using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Scoring;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Analyses.Validation;

/// <summary>What models that never saw these people say about them.</summary>
/// <param name="LogLikelihood">Of their outcomes, under the chosen model.</param>
/// <param name="OneClassLogLikelihood">The same under proportional hazards on the same knots; Cox's own base hazard has no density.</param>
/// <param name="Chosen">The chosen model's cumulative incidences from covariates alone, as [risk][time][row].</param>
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
    /// <summary>Each person is predicted from the folds that they are not in.</summary>
    public static Predictions ByFolds(
        Cohort cohort,
        FitSettings settings,
        FoldPlan plan,
        IReadOnlyDictionary<string, ItemResult> results,
        double[] times,
        Cores cores
    )
    {
        var all = new Predictions(0, 0, Empty(cohort, times), Empty(cohort, times), 0);
        for (var fold = 0; fold < plan.Folds; fold++)
        {
            var split = FoldSplit.Make(cohort, fold, plan.Folds, settings.Seed);
            var workspace = new Workspace(split.Training);
            var one = Predict(Fitted(plan.Chosen(fold)), split.Test, times, cores)
                .Beside(Fitted(plan.OneClass(fold)), split.Training, settings, split.Test, times, cores);
            foreach (
                var (from, to) in one
                    .Chosen.Concat(one.Cox!)
                    .SelectMany(risk => risk)
                    .Zip(all.Chosen.Concat(all.Cox!).SelectMany(risk => risk))
            )
            {
                foreach (var (i, row) in split.TestRows.Index())
                    to[row] = from[i];
            }

            all = all with
            {
                LogLikelihood = all.LogLikelihood + one.LogLikelihood,
                OneClassLogLikelihood = all.OneClassLogLikelihood + one.OneClassLogLikelihood,
                Unconverged =
                    all.Unconverged + (results[plan.Chosen(fold).Key].Fit!.Stop == StopReason.Converged ? 0 : 1),
            };

            FittedModel Fitted(FoldItem item) => new(workspace.ModelOf(item.Cell), results[item.Key].Fit!.Point, null);
        }

        return all;
    }

    /// <summary>The stored model on other people, beside rivals fitted to the cohort that it came from, if that is at hand.</summary>
    public static Predictions External(
        AnalysisResult result,
        Cohort? training,
        Cohort people,
        double[] times,
        Cores cores
    )
    {
        var alone = Predict(StoredModel.Restore(result) with { Covariance = null }, people, times, cores);
        if (training is null)
            return alone;
        var (workspace, cell) = (new Workspace(training), result.Best.ToCell().WithNothingHidden());
        var plain = SmallSweep
            .Run(workspace, SmallSweep.For(cell, result.Settings.ForItems(), 1), cores.Cancellation)
            .Fits[0];
        return alone.Beside(
            new FittedModel(workspace.ModelOf(cell), plain.Point, null),
            training,
            result.Settings,
            people,
            times,
            cores
        );
    }

    private static Predictions Predict(FittedModel chosen, Cohort people, double[] times, Cores cores)
    {
        var incidence = Empty(people, times);
        foreach (var (row, curves) in times is [] ? [] : PersonCurves.Predict(chosen, people, times, cores).Index())
        {
            for (var i = 0; i < incidence.Length * times.Length; i++)
                incidence[i / times.Length][i % times.Length][row] = curves[
                    CurveKind.CumulativeIncidence,
                    i / times.Length,
                    i % times.Length
                ];
        }

        return new(Lifted(chosen).LogLikelihood(people), null, incidence, null, 0);
    }

    private Predictions Beside(
        FittedModel oneClass,
        Cohort training,
        FitSettings settings,
        Cohort people,
        double[] times,
        Cores cores
    ) =>
        this with
        {
            OneClassLogLikelihood = Lifted(oneClass).LogLikelihood(people),
            Cox = times is []
                ? Empty(people, times)
                : CoxIncidence.Predict(training, settings.Ties, people, times, cores),
        };

    /// <summary>A rate of 0 would make one new event near its knot impossible, and so decide the whole score.</summary>
    private static FittedModel Lifted(FittedModel fitted)
    {
        var (layout, point) = (fitted.Model.Layout, (double[])[.. fitted.Point]);
        for (var first = layout.FirstRate; first < layout.Size; first += layout.Shape.Basis.Count)
        {
            var rates = layout.Shape.Basis.Imitate(
                layout.Shape.Basis,
                [.. point.Skip(first).Take(layout.Shape.Basis.Count).Select(root => root * root)]
            );
            for (var k = 0; k < rates.Length; k++)
                point[first + k] = point[first + k] == 0 ? Math.Sqrt(rates[k]) : point[first + k];
        }

        return fitted with
        {
            Point = point,
        };
    }

    private static double[][][] Empty(Cohort cohort, double[] times) =>
        [.. cohort.Risks.Select(_ => Array.ConvertAll(times, _ => new double[cohort.Rows]))];
}
