using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>
/// Hat functions of log t, flat outside the outer knots. Between knots k and k + 1 the rising hat is
/// φ_{k+1} = log(t/t_k) / log(t_{k+1}/t_k), and the falling one is 1 less that. One knot gives a constant hazard.
/// </summary>
internal sealed class QuantileBasis : Basis
{
    // Times that differ by a smaller share are the same but for rounding.
    private const double SameTime = 1e-9;

    // Closer than this share to a knot, the closed form of the area loses its digits to cancellation.
    private const double SeriesLimit = 1e-3;

    private readonly double[] knots;

    // Between knots k and k + 1: the width in log t, and the integral of the rising hat.
    private readonly double[] logWidths;
    private readonly double[] risingAreas;

    private readonly double[] integralsAtOrigin;

    public QuantileBasis(double[] knotTimes, double origin)
        : base(knotTimes, origin)
    {
        knots = knotTimes;
        logWidths = new double[Count - 1];
        risingAreas = new double[Count - 1];
        for (var k = 0; k < Count - 1; k++)
        {
            logWidths[k] = Math.Log(knots[k + 1] / knots[k]);
            risingAreas[k] = RisingArea(k, knots[k + 1]);
        }

        integralsAtOrigin = new double[Count];
        IntegralsFromZero(origin, integralsAtOrigin);
    }

    /// <summary>The (1 − cos(πk/K))/2 quantiles (R's type 1) of the later event times. Equal ones merge.</summary>
    public static double[] Knots(Cohort cohort, int knots, double? heap = null)
    {
        var eventTimes = Heaps.LaterEventTimes(cohort, heap);
        if (eventTimes.Total == 0)
            return [cohort.Time.Max()];

        List<double> knotTimes = [eventTimes.Least];
        for (var k = 1; k <= knots; k++)
        {
            var level = (1 - Math.Cos(Math.PI * k / knots)) / 2;
            var time = eventTimes.Quantile(level);
            if (time > knotTimes[^1] * (1 + SameTime))
                knotTimes.Add(time);
        }

        return [.. knotTimes];
    }

    public override void Values(double time, Span<double> values)
    {
        values[..Count].Clear();
        var k = 0;
        while (k < Count - 1 && time >= knots[k + 1])
            k++;

        var isBetweenKnots = k < Count - 1 && time > knots[k];
        var rising = isBetweenKnots ? Math.Log(time / knots[k]) / logWidths[k] : 0;
        values[k] = 1 - rising;
        if (rising > 0)
            values[k + 1] = rising;
    }

    public override void Integrals(double time, Span<double> integrals)
    {
        IntegralsFromZero(time, integrals);
        for (var k = 0; k < Count; k++)
            integrals[k] = Math.Max(0, integrals[k] - integralsAtOrigin[k]);
    }

    private void IntegralsFromZero(double time, Span<double> integrals)
    {
        integrals[..Count].Clear();
        integrals[0] = Math.Min(time, knots[0]);
        for (var k = 0; k < Count - 1 && time > knots[k]; k++)
        {
            // The two hats add to 1, so their areas add to the time spent between the knots.
            var timeSpent = Math.Min(time, knots[k + 1]) - knots[k];
            var risingArea = time >= knots[k + 1] ? risingAreas[k] : RisingArea(k, time);
            integrals[k] += timeSpent - risingArea;
            integrals[k + 1] += risingArea;
        }

        integrals[Count - 1] += Math.Max(0, time - knots[^1]);
    }

    /// <summary>
    /// The integral of the rising hat from knot k to the time. With x = t/t_k − 1 it is
    /// t_k·((1 + x)·log(1 + x) − x) / log(t_{k+1}/t_k).
    /// </summary>
    private double RisingArea(int k, double time)
    {
        var x = (time - knots[k]) / knots[k];
        var area = x < SeriesLimit ? TaylorSeries(x) : (1 + x) * Math.Log(1 + x) - x;
        return knots[k] * area / logWidths[k];
    }

    /// <summary>(1 + x)·log(1 + x) − x ≈ x²/2 − x³/6 + x⁴/12 − x⁵/20.</summary>
    private static double TaylorSeries(double x) => x * x * (0.5 - x * (1.0 / 6 - x * (1.0 / 12 - x / 20)));
}
