using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Integration;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>
/// The paper's basis: Gaussian bumps at evenly spaced knots, with σ half their spacing, divided by their sum.
/// With x the time in spacings since the first knot, φ_k ∝ exp(−2·(x − k)²).
/// </summary>
internal sealed class EvenBasis : Basis
{
    // Φ has no closed form. It is tabulated this finely and then interpolated, which is good to 1e-10 of a spacing.
    private const int StepsPerSpacing = 128;

    // This many spacings beyond the outer knots, the nearest bump has all but e⁻⁴⁰ of the weight.
    private const int Reach = 10;

    private const double NegligibleExponent = -100;

    // Times that differ by a smaller share are the same but for rounding.
    private const double SameTime = 1e-9;

    private readonly double firstKnot;
    private readonly double spacing;
    private readonly double tableStart;
    private readonly double step;

    // φ and Φ, as [step][knot].
    private readonly double[][] tableValues;
    private readonly double[][] tableIntegrals;

    public EvenBasis(double[] knotTimes, double origin)
        : base(knotTimes, origin)
    {
        firstKnot = knotTimes[0];
        spacing = (knotTimes[^1] - firstKnot) / (Count - 1);
        step = spacing / StepsPerSpacing;
        tableStart = Math.Max(origin, firstKnot - Reach * spacing);

        var tableEnd = knotTimes[^1] + Reach * spacing;
        var steps = (int)Math.Ceiling((tableEnd - tableStart) / step);
        tableValues = Vectors.Zeros(steps + 1, Count);
        tableIntegrals = Vectors.Zeros(steps + 1, Count);
        FillTables();
    }

    /// <summary>K + 1 evenly spaced times from the cohort's first exit to its last.</summary>
    public static double[] Knots(Cohort cohort, int knots)
    {
        var first = cohort.Time.Min();
        var last = cohort.Time.Max();
        if (knots == 0 || last - first <= SameTime * last)
            return [first];

        var times = new double[knots + 1];
        for (var k = 0; k < knots; k++)
            times[k] = first + (last - first) * k / knots;
        times[knots] = last;
        return times;
    }

    public override void Values(double time, Span<double> values)
    {
        var x = Math.Clamp((time - firstKnot) / spacing, -2 * Reach, Count + 2 * Reach);

        // Each bump is taken relative to the nearest, so that they cannot all underflow.
        var nearest = Math.Clamp(Math.Round(x), 0, Count - 1);
        double sum = 0;
        for (var k = 0; k < Count; k++)
        {
            var exponent = 2 * ((x - nearest) * (x - nearest) - (x - k) * (x - k));
            values[k] = exponent < NegligibleExponent ? 0 : Math.Exp(exponent);
            sum += values[k];
        }

        for (var k = 0; k < Count; k++)
            values[k] /= sum;
    }

    public override void Integrals(double time, Span<double> integrals)
    {
        // Before the table only the first function counts, and after it only the last.
        var position = (time - tableStart) / step;
        var lastStep = tableIntegrals.Length - 1;
        if (position <= 0)
        {
            integrals[..Count].Clear();
            integrals[0] = Math.Max(0, time - Origin);
        }
        else if (position >= lastStep)
        {
            tableIntegrals[lastStep].CopyTo(integrals);
            integrals[Count - 1] += (position - lastStep) * step;
        }
        else
        {
            Interpolate(position, integrals);
        }
    }

    /// <summary>Integrates φ across each step by three-point Gauss–Legendre quadrature.</summary>
    private void FillTables()
    {
        var rule = new GaussLegendreRule(0, step, 3);
        var values = new double[Count];
        var integrals = new double[Count];
        integrals[0] = tableStart - Origin;
        for (var s = 0; s < tableValues.Length; s++)
        {
            var time = tableStart + s * step;
            Values(time, tableValues[s]);
            integrals.CopyTo(tableIntegrals[s], 0);
            for (var node = 0; node < rule.Order; node++)
            {
                Values(time + rule.GetAbscissa(node), values);
                Vectors.AddScaled(values, rule.GetWeight(node), integrals);
            }
        }
    }

    /// <summary>
    /// Cubic Hermite interpolation of Φ, whose derivative φ is known. At the share u of a step h, with v = 1 − u:
    /// Φ = Φ₀ + u²·(3 − 2u)·(Φ₁ − Φ₀) + h·u·v·(v·φ₀ − u·φ₁).
    /// </summary>
    private void Interpolate(double position, Span<double> integrals)
    {
        var s = (int)position;
        var u = position - s;
        var v = 1 - u;
        for (var k = 0; k < Count; k++)
        {
            var rise = tableIntegrals[s + 1][k] - tableIntegrals[s][k];
            var fromEnds = tableIntegrals[s][k] + u * u * (3 - 2 * u) * rise;
            var fromDerivatives = step * u * v * (v * tableValues[s][k] - u * tableValues[s + 1][k]);
            integrals[k] = fromEnds + fromDerivatives;
        }
    }
}
