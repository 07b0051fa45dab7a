using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// What is seen of a group without any model, pooled over its imputations. Past its follow-up the estimates are NaN.
/// </summary>
internal sealed class LifeTable(IReadOnlyList<ProductLimit> imputations)
{
    /// <summary>The table of the given rows of one imputation, of which there must be at least one.</summary>
    public LifeTable(Cohort cohort, int[] rows)
        : this([new ProductLimit(cohort, rows)]) { }

    /// <summary>The distinct times of events of any risk, rising.</summary>
    public double[] Times { get; } = Sorted.Distinct([.. imputations.SelectMany(table => table.Times)]);

    public int People => (int)Math.Round(imputations.Average(table => table.People));

    public double LastTime { get; } = imputations.Min(table => table.LastTime);

    /// <summary>How many entered before this time and had not left before it.</summary>
    public int AtRisk(double time) => (int)Math.Round(imputations.Average(table => table.AtRisk(time)));

    /// <summary>The last time at which so many people are at risk, or null if there is none.</summary>
    public double? LastTimeWith(int count) => imputations.Min(table => table.LastTimeWith(count));

    /// <summary>Survival with the other risks taken as censoring.</summary>
    public double Survival(int risk, double time)
    {
        if (time > LastTime)
            return double.NaN;
        if (imputations is [var only])
            return only.KaplanMeier(risk, time);

        var logs = LogSurvivals(risk, time);
        return logs.All(double.IsFinite) ? Math.Exp(Pooled.Mean(logs)) : logs.Average(Math.Exp);
    }

    /// <summary>The same with its interval, which is on the log scale as in R's survfit.</summary>
    public Estimate KaplanMeier(int risk, double time)
    {
        var value = Survival(risk, time);
        var variance = imputations.Average(table => table.LogVariance(risk, time));
        var logMargin =
            imputations.Count == 1
                ? ParameterCovariance.Z95 * Math.Sqrt(variance)
                : Pooled.FromEstimates(LogSurvivals(risk, time), variance).Margin;
        var factor = value > 0 ? Math.Exp(logMargin) : double.NaN;
        return new Estimate(value, value / factor, Math.Min(1, value * factor));
    }

    /// <summary>The cumulative incidence, with the other risks at work.</summary>
    public double AalenJohansen(int risk, double time) =>
        time > LastTime ? double.NaN : Pooled.Mean([.. imputations.Select(table => table.AalenJohansen(risk, time))]);

    private double[] LogSurvivals(int risk, double time) =>
        [.. imputations.Select(table => Math.Log(table.KaplanMeier(risk, time)))];
}
