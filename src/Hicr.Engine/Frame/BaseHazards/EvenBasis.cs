using Hicr.Engine.Frame.Cohorts;
using MathNet.Numerics.Integration;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>The paper's basis: Gaussian bumps at evenly spaced times, σ half their spacing, divided by their sum.</summary>
internal sealed class EvenBasis : Basis
{
    // Φ is tabulated and then interpolated with its known slope φ, which is good to 1e-10 of a spacing.
    private const int StepsPerSpacing = 128;

    // This many spacings beyond the outer knots, the nearest bump has all but e⁻⁴⁰ of the weight.
    private const int Reach = 10;

    private readonly double first,
        spacing,
        tableStart,
        step;
    private readonly double[][] tableValues,
        tableIntegrals;

    public EvenBasis(double[] knotTimes, double origin)
        : base(knotTimes, origin)
    {
        first = knotTimes[0];
        spacing = (knotTimes[^1] - first) / (Count - 1);
        tableStart = Math.Max(origin, first - Reach * spacing);
        step = spacing / StepsPerSpacing;
        var steps = (int)Math.Ceiling((knotTimes[^1] + Reach * spacing - tableStart) / step);
        tableValues = new double[steps + 1][];
        tableIntegrals = new double[steps + 1][];

        var rule = new GaussLegendreRule(0, step, 3);
        double[] running = new double[Count],
            values = new double[Count];
        running[0] = tableStart - origin;
        for (var s = 0; s <= steps; s++)
        {
            var time = tableStart + s * step;
            Values(time, tableValues[s] = new double[Count]);
            tableIntegrals[s] = [.. running];
            for (var node = 0; node < rule.Order; node++)
            {
                Values(time + rule.GetAbscissa(node), values);
                for (var k = 0; k < Count; k++)
                    running[k] += rule.GetWeight(node) * values[k];
            }
        }
    }

    public static double[] Knots(Cohort cohort, int knots)
    {
        double first = cohort.Time.Min(),
            last = cohort.Time.Max();
        return knots == 0 || last - first <= 1e-9 * last
            ? [first]
            : [.. Enumerable.Range(0, knots + 1).Select(k => k == knots ? last : first + (last - first) * k / knots)];
    }

    public override void Values(double time, Span<double> values)
    {
        var place = Math.Clamp((time - first) / spacing, -2 * Reach, Count + 2 * Reach);
        var nearest = Math.Clamp(Math.Round(place), 0, Count - 1);
        double sum = 0;
        for (var k = 0; k < Count; k++)
        {
            var exponent = 2 * ((place - nearest) * (place - nearest) - (place - k) * (place - k));
            sum += values[k] = exponent < -100 ? 0 : Math.Exp(exponent);
        }

        for (var k = 0; k < Count; k++)
            values[k] /= sum;
    }

    public override void Integrals(double time, Span<double> integrals)
    {
        var place = (time - tableStart) / step;
        var last = tableIntegrals.Length - 1;
        if (place <= 0)
        {
            integrals[..Count].Clear();
            integrals[0] = Math.Max(0, time - Origin);
        }
        else if (place >= last)
        {
            tableIntegrals[last].CopyTo(integrals);
            integrals[Count - 1] += (place - last) * step;
        }
        else
        {
            var s = (int)place;
            double u = place - s,
                v = 1 - u;
            for (var k = 0; k < Count; k++)
            {
                var rise = tableIntegrals[s + 1][k] - tableIntegrals[s][k];
                integrals[k] =
                    tableIntegrals[s][k]
                    + u * u * (3 - 2 * u) * rise
                    + step * u * v * (v * tableValues[s][k] - u * tableValues[s + 1][k]);
            }
        }
    }
}
