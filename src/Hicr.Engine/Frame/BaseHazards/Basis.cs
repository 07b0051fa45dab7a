using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>Functions φ_k ≥ 0 that add to 1, from which a base hazard is built as λ(t) = Σ_k ξ_k·φ_k(t).</summary>
internal abstract class Basis(double[] knotTimes, double origin)
{
    // An imitated rate is at least this share of the mean hazard.
    private const double LeastShareOfMean = 0.02;

    // Null without strata. The second holds how many functions the strata before each one have in all.
    private Basis[]? byStratum;
    private int[]? countsBefore;

    public IReadOnlyList<double> KnotTimes => knotTimes;

    /// <summary>The time from which the integrals count.</summary>
    public double Origin => origin;

    /// <summary>The number of functions: K + 1, less any knots that merged, and one more for a jump.</summary>
    public virtual int Count => knotTimes.Length;

    /// <summary>The same without any jump.</summary>
    public virtual Basis Smooth => this;

    public int Strata => byStratum?.Length ?? 1;

    public static Basis FromCohort(Cohort cohort, Baseline baseline, int knots, double? heap = null)
    {
        var knotTimes =
            baseline == Baseline.Even ? EvenBasis.Knots(cohort, knots) : QuantileBasis.Knots(cohort, knots, heap);
        var basis = FromKnots(baseline, knotTimes, cohort.Origin, heap);
        if (cohort.Strata is not null)
            basis.SetStrata(StratumBases.Choose(cohort, baseline, basis));
        return basis;
    }

    /// <summary>The basis on all the knots that the strata's own bases have between them.</summary>
    public static Basis FromStrata(Baseline baseline, Basis[] strata, double origin, double? heap)
    {
        var knotTimes = Sorted.Distinct([.. strata.SelectMany(stratum => stratum.KnotTimes)]);
        var basis = FromKnots(baseline, knotTimes, origin, heap);
        basis.SetStrata(strata);
        return basis;
    }

    public static Basis FromKnots(Baseline baseline, double[] knotTimes, double origin, double? heap = null)
    {
        if (heap is not null)
            return new JumpBasis(FromKnots(baseline, knotTimes, origin), heap.Value);

        // One knot has no spacing. It means a constant hazard, which the quantile basis gives.
        if (baseline == Baseline.Even && knotTimes.Length > 1)
            return new EvenBasis(knotTimes, origin);
        return new QuantileBasis(knotTimes, origin);
    }

    /// <summary>The basis of one stratum's base hazards, which without strata is this one.</summary>
    public Basis InStratum(int stratum) => byStratum?[stratum] ?? this;

    /// <summary>The later times at which some stratum's hazards begin.</summary>
    public IEnumerable<double> LateOrigins => byStratum?.Select(own => own.Origin).Where(own => own > origin) ?? [];

    /// <summary>How many functions the first so many strata have in all.</summary>
    public int CountBefore(int stratum) => countsBefore?[stratum] ?? stratum * Count;

    /// <summary>Writes every φ_k(t).</summary>
    public abstract void Values(double time, Span<double> values);

    /// <summary>Writes every Φ_k(t), the integral of φ_k from the origin; 0 before it.</summary>
    public abstract void Integrals(double time, Span<double> integrals);

    /// <summary>Writes φ and Φ as the likelihood of an event at the time needs them.</summary>
    public virtual void OfEvent(double time, Span<double> values, Span<double> integrals)
    {
        Values(time, values);
        Integrals(time, integrals);
    }

    /// <summary>λ(t) for the given rates ξ.</summary>
    public double Hazard(ReadOnlySpan<double> rates, double time)
    {
        Span<double> values = stackalloc double[Count];
        Values(time, values);
        return Vectors.Dot(rates, values);
    }

    /// <summary>Λ(t) for the given rates ξ.</summary>
    public double CumulativeHazard(ReadOnlySpan<double> rates, double time)
    {
        Span<double> integrals = stackalloc double[Count];
        Integrals(time, integrals);
        return Vectors.Dot(rates, integrals);
    }

    /// <summary>
    /// Rates on this basis that roughly follow a hazard on another, as a start for a search.
    /// None is left at 0, where an optimiser could not move it.
    /// </summary>
    public virtual double[] Imitate(Basis source, double[] rates)
    {
        var mean = source.MeanHazard(rates, origin, source.KnotTimes[^1]);
        var isSameBasis = source.GetType() == GetType() && source.KnotTimes.SequenceEqual(knotTimes);
        var imitation = new double[Count];
        for (var k = 0; k < Count; k++)
        {
            // The mean over the knot's surroundings: an evenly spaced knot at time 0 must not copy a spike there.
            var from = (knotTimes[Math.Max(k - 1, 0)] + 2 * knotTimes[k]) / 3;
            var to = (knotTimes[Math.Min(k + 1, Count - 1)] + 2 * knotTimes[k]) / 3;
            var rate = mean;
            if (isSameBasis)
                rate = rates[k];
            else if (to > from)
                rate = source.MeanHazard(rates, from, to);
            imitation[k] = Math.Max(rate, LeastShareOfMean * mean);
        }
        return imitation;
    }

    private void SetStrata(Basis[] strata)
    {
        byStratum = strata;
        countsBefore = new int[strata.Length + 1];
        for (var stratum = 0; stratum < strata.Length; stratum++)
            countsBefore[stratum + 1] = countsBefore[stratum] + strata[stratum].Count;
    }

    /// <summary>(Λ(to) − Λ(from)) / (to − from), or 0 if no time passes.</summary>
    private double MeanHazard(double[] rates, double from, double to)
    {
        var cumulative = new BasisTable(this, [from, to]).CumulativeHazards(rates);
        return (cumulative[1] - cumulative[0]) / Math.Max(to - from, 1e-300);
    }
}
