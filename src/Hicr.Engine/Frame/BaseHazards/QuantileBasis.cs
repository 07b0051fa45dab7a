using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>Hat functions of log t, flat outside the outer knots. With one knot, the hazard is constant.</summary>
internal sealed class QuantileBasis : Basis
{
    private readonly double[] knots;

    // Between knots k and k + 1: the width in log t, and the integral of the rising hat.
    private readonly double[] logWidths,
        risingAreas;

    private readonly double[] atOrigin;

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

        FromZero(origin, atOrigin = new double[Count]);
    }

    /// <summary>The (1 − cos(πk/K))/2 quantiles (R's type 1) of the positive event times, with equal ones merged.</summary>
    public static double[] Knots(Cohort cohort, int knots)
    {
        var times = cohort.Time.Where((time, row) => time > 0 && cohort.Outcome[row] > 0).ToArray();
        if (times.Length == 0)
            return [cohort.Time.Max()];
        Array.Sort(times);
        var merged = new List<double> { times[0] };
        for (var k = 1; k <= knots; k++)
        {
            // The margin keeps a level such as ¼ from being rounded into the next rank.
            var rank = (int)Math.Ceiling(times.Length * (1 - Math.Cos(Math.PI * k / knots)) / 2 * (1 - 1e-12));
            var time = times[Math.Clamp(rank, 1, times.Length) - 1];
            if (time > merged[^1] * (1 + 1e-9))
                merged.Add(time);
        }

        return [.. merged];
    }

    public override void Values(double time, Span<double> values)
    {
        values[..Count].Clear();
        var k = 0;
        while (k < Count - 1 && time >= knots[k + 1])
            k++;
        var rising = k < Count - 1 && time > knots[k] ? Math.Log(time / knots[k]) / logWidths[k] : 0;
        values[k] = 1 - rising;
        if (rising > 0)
            values[k + 1] = rising;
    }

    public override void Integrals(double time, Span<double> integrals)
    {
        FromZero(time, integrals);
        for (var k = 0; k < Count; k++)
            integrals[k] = Math.Max(0, integrals[k] - atOrigin[k]);
    }

    private void FromZero(double time, Span<double> integrals)
    {
        integrals[..Count].Clear();
        integrals[0] = Math.Min(time, knots[0]);
        for (var k = 0; k < Count - 1 && time > knots[k]; k++)
        {
            var rising = time >= knots[k + 1] ? risingAreas[k] : RisingArea(k, time);
            integrals[k] += Math.Min(time, knots[k + 1]) - knots[k] - rising;
            integrals[k + 1] += rising;
        }

        integrals[Count - 1] += Math.Max(0, time - knots[^1]);
    }

    private double RisingArea(int k, double time)
    {
        var x = (time - knots[k]) / knots[k];
        // The closed form cancels just past a knot.
        var area = x < 1e-3 ? x * x * (0.5 - x * (1.0 / 6 - x * (1.0 / 12 - x / 20))) : (1 + x) * Math.Log(1 + x) - x;
        return knots[k] * area / logWidths[k];
    }
}
