using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Models.Core;

/// <summary>
/// One person's curves at fixed times, averaged over what is hidden about them. <see cref="Evaluate"/> overwrites the
/// arrays. A group's curve is the mean of its members'. That is not true of hazards, so densities are kept instead: a
/// hazard is a density divided by its survival.
/// </summary>
internal abstract class PersonHazards
{
    protected PersonHazards(Layout layout, double[] point, double[] times)
    {
        var shape = layout.Shape;
        Survival = new double[times.Length];
        EventDensity = Vectors.Zeros(shape.Risks, times.Length);
        DecontaminatedSurvival = Vectors.Zeros(shape.Risks, times.Length);
        DecontaminatedDensity = Vectors.Zeros(shape.Risks, times.Length);

        var table = new BasisTable(shape.Basis, times);
        BaseHazard = new double[shape.Classes][][];
        BaseCumulativeHazard = new double[shape.Classes][][];
        for (var l = 0; l < shape.Classes; l++)
        {
            BaseHazard[l] = new double[shape.Risks][];
            BaseCumulativeHazard[l] = new double[shape.Risks][];
            for (var r = 0; r < shape.Risks; r++)
            {
                var rates = layout.Rates(point, l, r);
                BaseHazard[l][r] = table.Hazards(rates);
                BaseCumulativeHazard[l][r] = table.CumulativeHazards(rates);
            }
        }
    }

    /// <summary>The chance of no event of any risk so far (Σ_l w_l·S_l).</summary>
    public double[] Survival { get; }

    /// <summary>
    /// The derivative of the cumulative incidence, as [risk][time]. Over <see cref="Survival"/> it is the crude hazard.
    /// </summary>
    public double[][] EventDensity { get; }

    /// <summary>Survival if this were the only risk (S̃), as [risk][time].</summary>
    public double[][] DecontaminatedSurvival { get; }

    /// <summary>−dS̃/dt, as [risk][time]. Over S̃ it is the decontaminated hazard.</summary>
    public double[][] DecontaminatedDensity { get; }

    /// <summary>λ as [class][risk][time], without the class's frailty.</summary>
    public double[][][] BaseHazard { get; }

    /// <summary>Λ as [class][risk][time], without the class's frailty.</summary>
    public double[][][] BaseCumulativeHazard { get; }

    /// <summary>Fills the curves for standardised covariates, which come without the leading 1.</summary>
    public abstract void Evaluate(ReadOnlySpan<double> z);
}
