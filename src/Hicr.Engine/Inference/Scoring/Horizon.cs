using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;

namespace Hicr.Engine.Inference.Scoring;

/// <summary>A group of people with like predictions.</summary>
/// <param name="People">Its size.</param>
/// <param name="Predicted">Its mean prediction.</param>
/// <param name="Observed">Its Aalen–Johansen incidence, or null if it was not followed long enough.</param>
internal sealed record CalibrationGroup(int People, double Predicted, double? Observed);

/// <summary>How good the predictions of one incidence are. The AUC is null without both cases and controls.</summary>
internal sealed record Accuracy(double Brier, double? Auc, IReadOnlyList<CalibrationGroup> Calibration);

/// <summary>
/// Scores predictions of one risk's cumulative incidence at one time, with inverse probability of censoring weights.
/// Cases are those who had the event by then. People who met another risk count among the controls.
/// </summary>
/// <param name="cohort">The people. Any sampling weights count too.</param>
/// <param name="censoring">Their censoring curve.</param>
/// <param name="risk">The risk, counted from 0.</param>
/// <param name="time">The time.</param>
/// <param name="copies">How many rows each person has: one for each imputation.</param>
internal sealed class Horizon(Cohort cohort, CensoringCurve censoring, int risk, double time, int copies = 1)
{
    private const int MaxGroups = 10;
    private const int LeastGroupSize = 25;

    private readonly double[] weights = CensoringWeights(cohort, censoring, time);

    private readonly double totalWeight = cohort.Weights?.Sum() ?? cohort.Rows;

    private IEnumerable<int> Rows => Enumerable.Range(0, cohort.Rows);

    /// <summary>The Brier score of giving everybody the cohort's own incidence.</summary>
    public double UninformedBrier()
    {
        var incidence = Rows.Where(IsCase).Sum(row => weights[row]) / totalWeight;
        return Brier(_ => incidence);
    }

    public Accuracy Score(double[] predicted) =>
        new(Brier(row => predicted[row]), Auc(predicted), Calibration(predicted));

    /// <summary>1/G at the moment when a person's fate became known, and 0 for those censored before that.</summary>
    private static double[] CensoringWeights(Cohort cohort, CensoringCurve censoring, double time)
    {
        // Where follow-up ends at this very time, nobody outlasts it. Those censored then are the ones seen to survive.
        var isTheEnd = time >= cohort.Time.Max();
        var survivorWeight = 1 / (isTheEnd ? censoring.JustBefore(time) : censoring.At(time));
        var weights = new double[cohort.Rows];
        for (var row = 0; row < cohort.Rows; row++)
        {
            if (cohort.Time[row] > time || (isTheEnd && cohort.Time[row] == time))
                weights[row] = cohort.WeightOf(row) * survivorWeight;
            else if (cohort.Outcome[row] > 0)
                weights[row] = cohort.WeightOf(row) / censoring.JustBefore(cohort.Time[row]);
        }
        return weights;
    }

    private bool IsCase(int row) => cohort.Time[row] <= time && cohort.Outcome[row] == risk + 1;

    /// <summary>The mean of weight·([case] − prediction)².</summary>
    private double Brier(Func<int, double> predicted)
    {
        double sum = 0;
        for (var row = 0; row < cohort.Rows; row++)
        {
            var observed = IsCase(row) ? 1 : 0;
            sum += weights[row] * Math.Pow(observed - predicted(row), 2);
        }
        return sum / totalWeight;
    }

    /// <summary>The weighted share of case–control pairs whose case has the higher prediction. A tie is half.</summary>
    private double? Auc(double[] predicted)
    {
        double cases = 0;
        double controls = 0;
        double concordantPairs = 0;
        foreach (var tied in Rows.GroupBy(row => predicted[row]).OrderBy(tied => tied.Key))
        {
            var tiedCases = tied.Where(IsCase).Sum(row => weights[row]);
            var tiedControls = tied.Where(row => !IsCase(row)).Sum(row => weights[row]);
            concordantPairs += tiedCases * (controls + tiedControls / 2);
            cases += tiedCases;
            controls += tiedControls;
        }

        var pairs = cases * controls;
        return pairs > 0 ? concordantPairs / pairs : null;
    }

    /// <summary>Groups of about equal size, by rising prediction.</summary>
    private CalibrationGroup[] Calibration(double[] predicted)
    {
        var groupCount = Math.Clamp(cohort.Rows / copies / LeastGroupSize, 1, MaxGroups);
        double[] rising = [.. predicted.Order()];
        var groups = Rows.GroupBy(GroupNumber).OrderBy(group => group.Key);
        return [.. groups.Select(group => Calibrate([.. group], predicted))];

        // Equal predictions find the same rank and stay together, or a file sorted by outcome would be split by it.
        long GroupNumber(int row)
        {
            long rank = rising.AsSpan().BinarySearch(predicted[row]);
            return rank * groupCount / cohort.Rows;
        }
    }

    private CalibrationGroup Calibrate(int[] rows, double[] predicted)
    {
        var table = new LifeTable(cohort, rows);

        // If the last to leave all had events, the incidence can rise no further, so it is known past their time.
        var endsInCensoring = rows.Any(row => cohort.Time[row] == table.LastTime && cohort.Outcome[row] == 0);
        var isKnown = table.LastTime >= time || !endsInCensoring;
        double? observed = isKnown ? table.AalenJohansen(risk, Math.Min(time, table.LastTime)) : null;
        var meanPrediction = rows.Sum(row => cohort.WeightOf(row) * predicted[row]) / rows.Sum(cohort.WeightOf);
        return new CalibrationGroup(table.People / copies, meanPrediction, observed);
    }
}
