using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>A basis worked out once at some times, so that any rates ξ give their hazards there cheaply.</summary>
internal sealed class BasisTable
{
    // φ and Φ, as [knot][time].
    private readonly double[][] values;
    private readonly double[][] integrals;

    /// <param name="basis">The basis.</param>
    /// <param name="times">The times.</param>
    /// <param name="start">Up to this time there is no hazard.</param>
    public BasisTable(Basis basis, ReadOnlySpan<double> times, double start = double.NegativeInfinity)
    {
        values = Vectors.Zeros(basis.Count, times.Length);
        integrals = Vectors.Zeros(basis.Count, times.Length);
        var valuesNow = new double[basis.Count];
        var integralsNow = new double[basis.Count];
        for (var t = 0; t < times.Length; t++)
        {
            basis.Values(times[t], valuesNow);
            basis.Integrals(times[t], integralsNow);
            for (var k = 0; k < basis.Count; k++)
            {
                values[k][t] = times[t] > start ? valuesNow[k] : 0;
                integrals[k][t] = integralsNow[k];
            }
        }
    }

    /// <summary>λ(t) = Σ_k ξ_k·φ_k(t) at each time.</summary>
    public double[] Hazards(double[] rates) => Combine(rates, values);

    /// <summary>Λ(t) = Σ_k ξ_k·Φ_k(t) at each time.</summary>
    public double[] CumulativeHazards(double[] rates) => Combine(rates, integrals);

    private static double[] Combine(double[] rates, double[][] functions)
    {
        var sums = new double[functions[0].Length];
        for (var k = 0; k < rates.Length; k++)
            Vectors.AddScaled(functions[k], rates[k], sums);
        return sums;
    }
}
