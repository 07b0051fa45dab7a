using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Scoring;

namespace Hicr.Engine.Analyses.Validation;

/// <summary>One risk's cumulative incidence at one time, as predicted by the chosen model and by Cox regression.</summary>
internal sealed record HorizonScores(string Risk, double Time, double UninformedBrier, Accuracy Model, Accuracy? Cox);

/// <summary>The content of validation.json. There are no folds if the people are another cohort.</summary>
internal sealed record ValidationResult(
    int Format,
    string ResultDigest,
    int? Folds,
    int Unconverged,
    int Rows,
    double LogLikelihood,
    double? OneClassLogLikelihood,
    IReadOnlyList<HorizonScores> Scores
)
{
    /// <summary>The times in rising order, if predictions for these people can be scored at them.</summary>
    public static double[] CheckTimes(Cohort people, IEnumerable<double> times)
    {
        if (people.Rows == 0)
            throw new InputException("There are no complete rows to score.");
        double[] rising = [.. times.Distinct().Order()];
        if (people.Entry is not null)
            return rising is []
                ? []
                : throw new InputException(
                    "Weights for censoring do not allow for delayed entry, so only the log-likelihood can be scored. Leave out --times."
                );
        if (rising is [])
            throw new InputException("Name the times at which to score predictions, such as --times 5,10.");
        return rising[0] > 0 && rising[^1] < people.Time.Max()
            ? rising
            : throw new InputException(
                $"--times must lie above 0 and before the last time of follow-up, which is {people.Time.Max()}."
            );
    }

    public static ValidationResult Score(
        string digest,
        Cohort people,
        Predictions predictions,
        double[] times,
        int? folds
    )
    {
        var censoring = new CensoringCurve(people);
        var scores =
            from r in Enumerable.Range(0, people.Risks.Count)
            from t in Enumerable.Range(0, times.Length)
            let horizon = new Horizon(people, censoring, r, times[t])
            select new HorizonScores(
                people.Risks[r],
                times[t],
                horizon.UninformedBrier(),
                horizon.Score(predictions.Chosen[r][t]),
                predictions.Cox is { } cox ? horizon.Score(cox[r][t]) : null
            );
        return new(
            AnalysisResult.CurrentFormat,
            digest,
            folds,
            predictions.Unconverged,
            people.Rows,
            predictions.LogLikelihood,
            predictions.OneClassLogLikelihood,
            [.. scores]
        );
    }
}
