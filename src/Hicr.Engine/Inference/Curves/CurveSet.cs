using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Inference.Curves;

/// <summary>The curves that each risk has, in the order of the tables' columns.</summary>
internal enum CurveKind
{
    DecontaminatedSurvival,
    CrudeSurvival,
    CumulativeIncidence,
    DecontaminatedHazard,
    CrudeHazard,
    BaseHazard,

    /// <summary>Crude less decontaminated survival: above 0 is false protectivity, and below 0 false exposure.</summary>
    SurvivalGap,
}

/// <summary>Every curve of one person or group, at the times that were asked for.</summary>
internal sealed class CurveSet(double[] times, int risks, double origin)
{
    private const int Kinds = (int)CurveKind.SurvivalGap + 1;
    private readonly double[] values = new double[Kinds * risks * times.Length];

    public double[] Times => times;

    /// <summary>The chance of no event of any risk so far.</summary>
    public double[] Survival { get; } = new double[times.Length];

    /// <summary>The variances of <see cref="Transformed"/>, or null if there are no bands.</summary>
    public double[]? Variances { get; set; }

    public ref double this[CurveKind kind, int risk, int time] => ref values[Place(kind, risk, time)];

    public Estimate At(CurveKind kind, int risk, int time)
    {
        var value = this[kind, risk, time];
        if (Variances is not null && kind <= CurveKind.CumulativeIncidence && times[time] <= origin)
            return new Estimate(value, value, value);
        var margin =
            Variances?[Place(kind, risk, time)] is { } variance && double.IsFinite(variance + Transform(kind, value))
                ? ParameterCovariance.Z95 * Math.Sqrt(variance)
                : double.NaN;
        var factor = Math.Exp(margin);
        return kind switch
        {
            _ when double.IsNaN(factor) => new Estimate(value, double.NaN, double.NaN),
            < CurveKind.CumulativeIncidence => new Estimate(
                value,
                Math.Pow(value, factor),
                Math.Pow(value, 1 / factor)
            ),
            CurveKind.CumulativeIncidence => new Estimate(
                value,
                1 - Math.Pow(1 - value, 1 / factor),
                1 - Math.Pow(1 - value, factor)
            ),
            CurveKind.SurvivalGap => new Estimate(value, Math.Max(-1, value - margin), Math.Min(1, value + margin)),
            _ => new Estimate(value, value / factor, value * factor),
        };
    }

    /// <summary>Every value on the scale where its band is symmetric: log(−log S), log(−log(1 − F)), the log hazard, or the gap itself.</summary>
    public double[] Transformed()
    {
        var transformed = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
            transformed[i] = Transform((CurveKind)(i / (risks * times.Length)), values[i]);
        return transformed;
    }

    // Within 1e-10 of 1, rounding would swamp a probability's slope, so it gets no band.
    private static double Transform(CurveKind kind, double value) =>
        kind switch
        {
            <= CurveKind.CumulativeIncidence when value > 1 - 1e-10 => double.NaN,
            < CurveKind.CumulativeIncidence => Math.Log(-Math.Log(value)),
            CurveKind.CumulativeIncidence => Math.Log(value < 1e-8 ? value : -Math.Log(1 - value)),
            CurveKind.SurvivalGap => value,
            _ => Math.Log(value),
        };

    private int Place(CurveKind kind, int risk, int time) => ((int)kind * risks + risk) * times.Length + time;
}
