using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Scoring;

/// <summary>A group of people with like predictions: their mean prediction, and their Aalen–Johansen incidence if any is followed that long.</summary>
internal sealed record CalibrationGroup(int People, double Predicted, double? Observed);

/// <summary>How good one method's predictions of one incidence are. The AUC is null unless there are both cases and others.</summary>
internal sealed record Accuracy(double Brier, double? Auc, IReadOnlyList<CalibrationGroup> Calibration);

/// <summary>
/// Scores predictions of one risk's cumulative incidence at one time. Those whose fate by then is known are weighted by the inverse of
/// their chance of being uncensored, and the others get no weight. People who met another risk count among the controls.
/// </summary>
internal sealed class Horizon(Cohort cohort, CensoringCurve censoring, int risk, double time)
{
    private const int Groups = 10,
        LeastGroup = 25;

    private readonly double[] weights = [.. cohort.Time.Zip(cohort.Outcome, (exit, outcome) => exit > time
                ? 1 / censoring.At(time)
            : outcome > 0 ? 1 / censoring.JustBefore(exit)
            : 0)];

    /// <summary>The Brier score of giving everybody the cohort's own incidence.</summary>
    public double UninformedBrier()
    {
        var incidence = Rows.Where(IsCase).Sum(row => weights[row]) / cohort.Rows;
        return Brier(_ => incidence);
    }

    public Accuracy Score(double[] predicted) =>
        new(Brier(row => predicted[row]), Auc(predicted), [.. Calibration(predicted)]);

    private IEnumerable<int> Rows => Enumerable.Range(0, cohort.Rows);

    private bool IsCase(int row) => cohort.Time[row] <= time && cohort.Outcome[row] == risk + 1;

    private double Brier(Func<int, double> predicted) =>
        Rows.Average(row => weights[row] * Math.Pow((IsCase(row) ? 1 : 0) - predicted(row), 2));

    private double? Auc(double[] predicted)
    {
        double cases = 0,
            controls = 0,
            concordant = 0;
        foreach (var tied in Rows.GroupBy(row => predicted[row]).OrderBy(tied => tied.Key))
        {
            double ownCases = tied.Where(IsCase).Sum(row => weights[row]),
                ownControls = tied.Where(row => !IsCase(row)).Sum(row => weights[row]);
            concordant += ownCases * (controls + ownControls / 2);
            (cases, controls) = (cases + ownCases, controls + ownControls);
        }

        return cases * controls > 0 ? concordant / (cases * controls) : null;
    }

    private IEnumerable<CalibrationGroup> Calibration(double[] predicted)
    {
        // Equal predictions stay together, or a file sorted by outcome would split them by it.
        var (groups, rising) = (Math.Clamp(cohort.Rows / LeastGroup, 1, Groups), predicted.Order().ToArray());
        return Rows.GroupBy(row => (Sorted.CountUpTo(rising, predicted[row]) - 1L) * groups / cohort.Rows)
            .OrderBy(group => group.Key)
            .Select(group =>
            {
                var table = new LifeTable(cohort, [.. group]);
                // If the last to leave had an event, nobody is left whose fate is unknown.
                var isKnown =
                    table.LastTime >= time
                    || group.All(row => cohort.Time[row] < table.LastTime || cohort.Outcome[row] > 0);
                return new CalibrationGroup(
                    table.People,
                    group.Average(row => predicted[row]),
                    isKnown ? table.AalenJohansen(risk, Math.Min(time, table.LastTime)) : null
                );
            });
    }
}
