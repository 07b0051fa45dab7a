using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// Events over time at risk, around each knot of a basis. Rates are as [stratum and risk][knot]: all the risks of the
/// first stratum, then of the next.
/// </summary>
internal sealed class CrudeRates
{
    // Half an event, and a trace of time, keep a rate positive and finite where there is none of either.
    private const double PseudoEvents = 0.5;
    private const double LeastTimeAtRisk = 1e-100;

    private readonly Basis basis;
    private readonly int risks;

    // Σ Φ_k(exit) − Φ_k(entry) as [stratum][knot], and Σ_events φ_k(time) as [stratum and risk][knot].
    private readonly double[][] timeAtRisk;
    private readonly double[][] events;

    public CrudeRates(Basis basis, int risks)
    {
        this.basis = basis;
        this.risks = risks;
        timeAtRisk =
        [
            .. Enumerable.Range(0, basis.Strata).Select(stratum => new double[basis.InStratum(stratum).Count]),
        ];
        events = [.. timeAtRisk.SelectMany(byKnot => Vectors.Zeros(risks, byKnot.Length))];
    }

    public void AddTime(int stratum, ReadOnlySpan<double> integrals, double weight) =>
        Add(integrals, weight, timeAtRisk[stratum]);

    public void AddEvent(int stratum, int risk, ReadOnlySpan<double> values, double weight) =>
        Add(values, weight, events[stratum * risks + risk]);

    /// <summary>The rates ξ of constant hazards, and those around each knot.</summary>
    public (double[][] Constant, double[][] Local) Compute()
    {
        var constant = new double[events.Length][];
        var local = new double[events.Length][];
        for (var i = 0; i < events.Length; i++)
        {
            var (stratum, risk) = Math.DivRem(i, risks);
            var knots = basis.InStratum(stratum).Smooth.Count;
            var crudeRate = CrudeRate(risk, HasTime(stratum) ? [stratum] : [.. Enumerable.Range(0, basis.Strata)]);

            // The extra half event comes at the crude rate, so a knot with little data stays near that.
            var pseudoTime = PseudoEvents / crudeRate;
            local[i] = new double[events[i].Length];
            for (var k = 0; k < local[i].Length; k++)
            {
                // A jump comes after the knots. Its Φ counts people, and no time.
                var extraTime = k < knots ? pseudoTime : 1;
                local[i][k] = (events[i][k] + PseudoEvents) / (timeAtRisk[stratum][k] + extraTime);
            }

            constant[i] = [.. Vectors.Filled(knots, crudeRate), .. local[i][knots..]];
        }

        return (constant, local);
    }

    private static void Add(ReadOnlySpan<double> byKnot, double weight, double[] totals)
    {
        for (var k = 0; k < totals.Length; k++)
            totals[k] += weight * byKnot[k];
    }

    /// <summary>A resample or a fold may have nobody of a small stratum, which then takes the rates of all.</summary>
    private bool HasTime(int stratum) => timeAtRisk[stratum].Any(time => time > 0);

    private double CrudeRate(int risk, int[] strata)
    {
        double SumOverKnots(int stratum, double[] byKnot) => byKnot[..basis.InStratum(stratum).Smooth.Count].Sum();

        var totalEvents = strata.Sum(stratum => SumOverKnots(stratum, events[stratum * risks + risk]));
        var totalTime = strata.Sum(stratum => SumOverKnots(stratum, timeAtRisk[stratum]));
        return Math.Max(totalEvents, PseudoEvents) / Math.Max(totalTime, LeastTimeAtRisk);
    }
}
