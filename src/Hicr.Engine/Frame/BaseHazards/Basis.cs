using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>Functions φ_k ≥ 0 that add to 1, from which a base hazard is built as λ(t) = Σ_k ξ_k·φ_k(t).</summary>
internal abstract class Basis(double[] knotTimes, double origin)
{
    public IReadOnlyList<double> KnotTimes => knotTimes;

    /// <summary>The time from which the integrals count.</summary>
    public double Origin => origin;

    /// <summary>The number of functions: K + 1, less any knots that merged.</summary>
    public int Count => knotTimes.Length;

    public static Basis FromCohort(Cohort cohort, Baseline baseline, int knots) =>
        FromKnots(
            baseline,
            baseline == Baseline.Even ? EvenBasis.Knots(cohort, knots) : QuantileBasis.Knots(cohort, knots),
            cohort.Origin
        );

    public static Basis FromKnots(Baseline baseline, double[] knotTimes, double origin) =>
        baseline == Baseline.Even && knotTimes.Length > 1
            ? new EvenBasis(knotTimes, origin)
            : new QuantileBasis(knotTimes, origin);

    /// <summary>Writes every φ_k(t).</summary>
    public abstract void Values(double time, Span<double> values);

    /// <summary>Writes every Φ_k(t), the integral of φ_k from the origin; 0 before it.</summary>
    public abstract void Integrals(double time, Span<double> integrals);

    /// <summary>λ(t) for the given rates ξ.</summary>
    public double Hazard(ReadOnlySpan<double> rates, double time)
    {
        Span<double> values = stackalloc double[Count];
        Values(time, values);
        return Dot(rates, values);
    }

    /// <summary>Λ(t) for the given rates ξ.</summary>
    public double CumulativeHazard(ReadOnlySpan<double> rates, double time)
    {
        Span<double> integrals = stackalloc double[Count];
        Integrals(time, integrals);
        return Dot(rates, integrals);
    }

    /// <summary>Rates on this basis that roughly follow a hazard on another, lifted off their bound so that they can move.</summary>
    public double[] Imitate(Basis source, double[] rates)
    {
        var same = source.GetType() == GetType() && source.KnotTimes.SequenceEqual(knotTimes);
        var mean =
            source.CumulativeHazard(rates, source.KnotTimes[^1]) / Math.Max(source.KnotTimes[^1] - origin, 1e-300);
        return [.. knotTimes.Select((time, k) => Math.Max(same ? rates[k] : Around(k), 0.02 * mean))];

        // The mean over the knot's surroundings: an evenly spaced knot at time 0 must not copy a spike there.
        double Around(int k)
        {
            double from = (knotTimes[Math.Max(k - 1, 0)] + 2 * knotTimes[k]) / 3,
                to = (knotTimes[Math.Min(k + 1, Count - 1)] + 2 * knotTimes[k]) / 3;
            return to > from
                ? (source.CumulativeHazard(rates, to) - source.CumulativeHazard(rates, from)) / (to - from)
                : mean;
        }
    }

    private static double Dot(ReadOnlySpan<double> rates, ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (var k = 0; k < values.Length; k++)
            sum += rates[k] * values[k];
        return sum;
    }
}
