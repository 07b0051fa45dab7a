namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>
/// A smooth basis with one more function, the last, whose rate is a jump in Λ at a heap (see <see cref="Heaps"/>).
/// </summary>
/// <remarks>
/// For curves and simulations the jump is a burst of constant hazard just before the heap, too short for anything else
/// to happen in it. So the risks compete within it as they do at any other time, and a curve at the heap's own time
/// has already dropped, as Kaplan–Meier's has.
/// </remarks>
internal sealed class JumpBasis : Basis
{
    // The burst's length, as a share of the heap's time, or in units of time if that is 0.
    private const double BurstShare = 1e-9;

    // An imitated jump is at least this, so that an optimiser can move it.
    private const double LeastJump = 1e-4;

    private readonly Basis smooth;
    private readonly double burstLength;

    public JumpBasis(Basis smooth, double heap)
        : base([.. smooth.KnotTimes], smooth.Origin)
    {
        this.smooth = smooth;
        HeapTime = heap;
        BurstStart = heap - BurstShare * (heap > 0 ? heap : 1);
        burstLength = heap - BurstStart;
    }

    public double HeapTime { get; }

    /// <summary>When the burst begins. For a heap at 0 that is before the origin.</summary>
    public double BurstStart { get; }

    public override int Count => smooth.Count + 1;

    public override Basis Smooth => smooth;

    private int Jump => smooth.Count;

    public override void Values(double time, Span<double> values)
    {
        if (time >= BurstStart && time < HeapTime)
        {
            WriteJumpAlone(1 / burstLength, values);
            return;
        }

        smooth.Values(time, values);
        values[Jump] = 0;
    }

    public override void Integrals(double time, Span<double> integrals)
    {
        smooth.Integrals(time, integrals);
        integrals[Jump] = Math.Clamp((time - BurstStart) / burstLength, 0, 1);
    }

    /// <summary>An event in the heap has the jump for its hazard, and on average came halfway through it.</summary>
    public override void OfEvent(double time, Span<double> values, Span<double> integrals)
    {
        base.OfEvent(time, values, integrals);
        if (time > HeapTime)
            return;
        WriteJumpAlone(1, values);
        integrals[Jump] = 0.5;
    }

    /// <summary>The source must have a jump too.</summary>
    public override double[] Imitate(Basis source, double[] rates) =>
        [.. smooth.Imitate(source.Smooth, rates[..^1]), Math.Max(rates[^1], LeastJump)];

    private void WriteJumpAlone(double value, Span<double> values)
    {
        values[..Count].Clear();
        values[Jump] = value;
    }
}
