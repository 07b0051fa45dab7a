using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Scoring;

namespace Hicr.Engine.Analyses.Validation;

/// <summary>How well one risk's cumulative incidence at one time is predicted.</summary>
/// <param name="Risk">The risk.</param>
/// <param name="Time">The time.</param>
/// <param name="UninformedBrier">The Brier score of giving everybody the same prediction.</param>
/// <param name="Model">The chosen model's scores.</param>
/// <param name="Cox">Those of Cox regression, if it could be fitted.</param>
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
    /// <summary>The times in rising order.</summary>
    /// <exception cref="InputException">Predictions for these people cannot be scored at them.</exception>
    public static double[] CheckTimes(Cohort people, IEnumerable<double> times)
    {
        if (people.Rows == 0)
            throw new InputException("There are no complete rows to score.");

        double[] rising = [.. times.Distinct().Order()];
        if (people.Entry is not null)
        {
            if (rising.Length == 0)
                return rising;
            var reason = people.Paths is null
                ? "Weights for censoring do not allow for delayed entry"
                : "With intervals, nobody's later covariates are known at entry";
            throw new InputException($"{reason}, so only the log-likelihood can be scored. " + "Leave out --times.");
        }

        if (rising.Length == 0)
            throw new InputException("Name the times at which to score predictions, such as --times 5,10.");

        var lastTime = people.Time.Max();
        if (rising[0] > 0 && rising[^1] <= lastTime)
            return rising;
        throw new InputException(
            $"--times must lie above 0, and not after the last time of follow-up, which is {lastTime}."
        );
    }

    /// <summary>Scores the predictions for every risk at every time.</summary>
    public static ValidationResult Score(
        string digest,
        Cohort people,
        Predictions predictions,
        double[] times,
        int? folds
    )
    {
        var outcomes = StackOutcomes(people.Repeated());
        var censoring = new CensoringCurve(outcomes);
        List<HorizonScores> scores = [];
        for (var risk = 0; risk < people.Risks.Count; risk++)
        {
            for (var t = 0; t < times.Length; t++)
            {
                var horizon = new Horizon(outcomes, censoring, risk, times[t], copies: people.Imputations.Count);
                var model = horizon.Score(predictions.Chosen[risk][t]);
                var cox = predictions.Cox is null ? null : horizon.Score(predictions.Cox[risk][t]);
                scores.Add(new HorizonScores(people.Risks[risk], times[t], horizon.UninformedBrier(), model, cox));
            }
        }

        return new ValidationResult(
            AnalysisResult.FirstFormat,
            digest,
            folds,
            predictions.Unconverged,
            people.People,
            predictions.LogLikelihood,
            predictions.OneClassLogLikelihood,
            scores
        );
    }

    /// <summary>The follow-up of every imputation in turn, as the predictions have it.</summary>
    private static Cohort StackOutcomes(Cohort people) =>
        new(people.Stack(own => own.Time), people.Stack(own => own.Outcome), Z: [], people.Risks, Covariates: [])
        {
            SamplingWeights = people.SamplingWeights is null ? null : people.Stack(own => own.SamplingWeights!),
        };
}
