using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Inference.Curves;

/// <summary>Every curve of one person or group, at the times that were asked for.</summary>
internal sealed class CurveSet(double[] times, int risks, double start)
{
    private const int Kinds = (int)CurveKind.SurvivalGap + 1;

    // Nearer to 1 than this, rounding would swamp a probability's derivative, so it gets no band.
    private const double NearlyCertain = 1 - 1e-10;

    // Below this, −log(1 − F) is F to all the digits that it can be computed with.
    private const double TinyIncidence = 1e-8;

    // As [kind][risk][time], flattened.
    private readonly double[] values = new double[Kinds * risks * times.Length];

    public double[] Times => times;

    /// <summary>The chance of no event of any risk so far.</summary>
    public double[] Survival { get; } = new double[times.Length];

    /// <summary>The variances of <see cref="Transformed"/>, or null if there are no bands.</summary>
    public double[]? Variances { get; set; }

    public ref double this[CurveKind kind, int risk, int time] => ref values[Index(kind, risk, time)];

    /// <summary>A value with its pointwise 95% band.</summary>
    public Estimate At(CurveKind kind, int risk, int time)
    {
        var value = this[kind, risk, time];
        if (Variances is null)
            return WithVariance(kind, value, double.NaN);

        // At the start nobody has had an event, whatever the parameters.
        if (IsProbability(kind) && times[time] <= start)
            return new Estimate(value, value, value);

        return WithVariance(kind, value, Variances[Index(kind, risk, time)]);
    }

    /// <summary>A value with the band that its variance on the <see cref="Transformed"/> scale gives, if any.</summary>
    public static Estimate WithVariance(CurveKind kind, double value, double variance)
    {
        if (!double.IsFinite(variance) || !double.IsFinite(Transform(kind, value)))
            return new Estimate(value, double.NaN, double.NaN);
        return WithBand(kind, value, margin: ParameterCovariance.Z95 * Math.Sqrt(variance));
    }

    /// <summary>
    /// Every value on the scale where its band is symmetric: log(−log S), log(−log(1 − F)), the log of a hazard,
    /// or the gap itself.
    /// </summary>
    public double[] Transformed()
    {
        var valuesPerKind = risks * times.Length;
        var transformed = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
            transformed[i] = Transform((CurveKind)(i / valuesPerKind), values[i]);
        return transformed;
    }

    /// <summary>One value on that scale.</summary>
    public static double Transform(CurveKind kind, double value)
    {
        if (IsProbability(kind) && value > NearlyCertain)
            return double.NaN;

        return kind switch
        {
            CurveKind.DecontaminatedSurvival or CurveKind.CrudeSurvival => Math.Log(-Math.Log(value)),
            CurveKind.CumulativeIncidence => Math.Log(value < TinyIncidence ? value : -Math.Log(1 - value)),
            CurveKind.SurvivalGap => value,
            _ => Math.Log(value),
        };
    }

    /// <summary>Rubin's rules on the <see cref="Transformed"/> scale.</summary>
    /// <param name="byImputation">Each imputation's own curves.</param>
    /// <param name="within">The variances within imputations, or null for no bands.</param>
    public static CurveSet Pool(IReadOnlyList<CurveSet> byImputation, double[]? within) =>
        byImputation[0].PoolLikeThis(byImputation, within);

    private CurveSet PoolLikeThis(IReadOnlyList<CurveSet> byImputation, double[]? within)
    {
        var pooled = new CurveSet(times, risks, start) { Variances = within is null ? null : [.. within] };
        for (var i = 0; i < values.Length; i++)
        {
            var kind = (CurveKind)(i / (risks * times.Length));
            double[] estimates = [.. byImputation.Select(curves => curves.values[i])];
            pooled.values[i] = MeanOnScale(kind, estimates);
            if (pooled.Variances is not { } variances)
                continue;

            // Stored as the variance that gives Student's margin by the normal quantile.
            var margin = Pooled
                .FromEstimates(Array.ConvertAll(estimates, value => Transform(kind, value)), variances[i])
                .Margin;
            variances[i] = Math.Pow(margin / ParameterCovariance.Z95, 2);
        }

        for (var t = 0; t < times.Length; t++)
        {
            pooled.Survival[t] = MeanOnScale(
                CurveKind.CrudeSurvival,
                [.. byImputation.Select(curves => curves.Survival[t])]
            );
            for (var r = 0; r < risks; r++)
            {
                var crude = pooled[CurveKind.CrudeSurvival, r, t];
                pooled[CurveKind.SurvivalGap, r, t] = crude - pooled[CurveKind.DecontaminatedSurvival, r, t];
            }
        }

        return pooled;
    }

    /// <summary>Values at an end of their range have no place on that scale, and get their plain mean.</summary>
    private static double MeanOnScale(CurveKind kind, double[] estimates)
    {
        var mean = Pooled.Mean(Array.ConvertAll(estimates, value => Transform(kind, value)));
        if (!double.IsFinite(mean))
            return Pooled.Mean(estimates);

        return kind switch
        {
            CurveKind.DecontaminatedSurvival or CurveKind.CrudeSurvival => Math.Exp(-Math.Exp(mean)),
            CurveKind.CumulativeIncidence when Math.Exp(mean) >= TinyIncidence => 1 - Math.Exp(-Math.Exp(mean)),
            CurveKind.SurvivalGap => mean,
            _ => Math.Exp(mean),
        };
    }

    /// <summary>Takes the transformed value ± the margin back to the curve's own scale.</summary>
    private static Estimate WithBand(CurveKind kind, double value, double margin)
    {
        var factor = Math.Exp(margin);
        var (low, high) = kind switch
        {
            CurveKind.DecontaminatedSurvival or CurveKind.CrudeSurvival => SurvivalBand(value, factor),
            CurveKind.CumulativeIncidence => IncidenceBand(value, factor),
            CurveKind.SurvivalGap => (Math.Max(-1, value - margin), Math.Min(1, value + margin)),
            _ => (value / factor, value * factor),
        };
        return new Estimate(value, low, high);
    }

    private static (double Low, double High) SurvivalBand(double survival, double factor) =>
        (Math.Pow(survival, factor), Math.Pow(survival, 1 / factor));

    private static (double Low, double High) IncidenceBand(double incidence, double factor)
    {
        var complement = SurvivalBand(1 - incidence, factor);
        return (1 - complement.High, 1 - complement.Low);
    }

    private static bool IsProbability(CurveKind kind) =>
        kind is CurveKind.DecontaminatedSurvival or CurveKind.CrudeSurvival or CurveKind.CumulativeIncidence;

    private int Index(CurveKind kind, int risk, int time) => ((int)kind * risks + risk) * times.Length + time;
}
