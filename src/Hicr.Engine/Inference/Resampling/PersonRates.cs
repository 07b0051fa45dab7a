using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Resampling;

/// <summary>One person's hazards in one class, at any time.</summary>
internal sealed class PersonRates
{
    private readonly Basis basis;
    private readonly Periods periods;

    // ξ·exp(β·z + γ·x) as [period][risk][knot], and its sum over the risks as [period][knot].
    private readonly double[][][] rates;
    private readonly double[][] totalRates;

    // What the earlier periods' own rates add to a period's Λ, beyond what its rates would have given there.
    private readonly double[] offsets;

    public PersonRates(Layout layout, double[] point, int latentClass, Profile person)
    {
        var (z, stratum) = person;
        var shape = layout.Shape;
        basis = shape.Basis.InStratum(stratum);
        periods = shape.ShapeTerms.Periods;
        rates = [.. Enumerable.Range(0, periods.Count).Select(_ => new double[shape.Risks][])];
        totalRates = Vectors.Zeros(periods.Count, basis.Count);

        var factors = new double[periods.Count];
        for (var risk = 0; risk < shape.Risks; risk++)
        {
            var baseRates = layout.Rates(point, latentClass, risk, stratum);
            var relativeHazard = layout.RelativeHazard(point, latentClass, risk, z);
            shape.ShapeTerms.WriteFactors(layout.Gamma(point), z, risk, factors);
            foreach (var (m, factor) in factors.Index())
            {
                rates[m][risk] = Array.ConvertAll(baseRates, rate => rate * relativeHazard * factor);
                Vectors.AddScaled(rates[m][risk], 1, totalRates[m]);
            }
        }

        offsets = new double[periods.Count];
        for (var m = 1; m < periods.Count; m++)
        {
            var start = periods.Cuts[m - 1];
            offsets[m] = CumulativeHazard(start) - basis.CumulativeHazard(totalRates[m], start);
        }
    }

    /// <summary>Of all risks together.</summary>
    public double CumulativeHazard(double time)
    {
        var period = periods.IndexOf(time);
        return offsets[period] + basis.CumulativeHazard(totalRates[period], time);
    }

    /// <summary>Each risk's hazard.</summary>
    public double[] Hazards(double time) =>
        Array.ConvertAll(rates[periods.IndexOf(time)], ofRisk => basis.Hazard(ofRisk, time));
}
