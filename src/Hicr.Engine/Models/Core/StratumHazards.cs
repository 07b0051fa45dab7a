using Hicr.Engine.Frame.BaseHazards;

namespace Hicr.Engine.Models.Core;

/// <summary>One stratum's λ and Λ at fixed times, without any term. All are as [set][risk][…].</summary>
/// <param name="Hazards">λ at the times.</param>
/// <param name="CumulativeHazards">Λ at the times.</param>
/// <param name="Starts">Λ where each period starts.</param>
internal sealed record StratumHazards(double[][][] Hazards, double[][][] CumulativeHazards, double[][][] Starts)
{
    /// <param name="layout">The places of the parameters.</param>
    /// <param name="point">Their values.</param>
    /// <param name="stratum">The stratum.</param>
    /// <param name="atTimes">Its basis at the times.</param>
    /// <param name="atCuts">Its basis where the periods end.</param>
    public static StratumHazards Compute(
        Layout layout,
        double[] point,
        int stratum,
        BasisTable atTimes,
        BasisTable atCuts
    )
    {
        return new StratumHazards(
            ForEachBaseHazard(atTimes.Hazards),
            ForEachBaseHazard(atTimes.CumulativeHazards),
            ForEachBaseHazard(rates => [0, .. atCuts.CumulativeHazards(rates)])
        );

        double[][][] ForEachBaseHazard(Func<double[], double[]> fromRates)
        {
            var values = new double[layout.BaseHazardSets][][];
            for (var set = 0; set < values.Length; set++)
            {
                values[set] = new double[layout.Shape.Risks][];
                for (var risk = 0; risk < layout.Shape.Risks; risk++)
                    values[set][risk] = fromRates(layout.Rates(point, set, risk, stratum));
            }

            return values;
        }
    }
}
