using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Models.Core;

/// <summary>
/// One person's curves at fixed times, averaged over what is hidden about them. <see cref="Evaluate"/> overwrites the
/// arrays. A group's curve is the mean of its members'. That is not true of hazards, so densities are kept instead: a
/// hazard is a density divided by its survival.
/// </summary>
internal abstract class PersonHazards(Layout layout, double[] point, double[] times)
{
    /// <summary>The chance of no event of any risk so far (Σ_l w_l·S_l).</summary>
    public double[] Survival { get; } = new double[times.Length];

    /// <summary>
    /// The derivative of the cumulative incidence, as [risk][time]. Over <see cref="Survival"/> it is the crude hazard.
    /// </summary>
    public double[][] EventDensity { get; } = Vectors.Zeros(layout.Shape.Risks, times.Length);

    /// <summary>Survival if this were the only risk (S̃), as [risk][time].</summary>
    public double[][] DecontaminatedSurvival { get; } = Vectors.Zeros(layout.Shape.Risks, times.Length);

    /// <summary>−dS̃/dt, as [risk][time]. Over S̃ it is the decontaminated hazard.</summary>
    public double[][] DecontaminatedDensity { get; } = Vectors.Zeros(layout.Shape.Risks, times.Length);

    /// <summary>The base hazards of the person in hand.</summary>
    public PersonBaseHazards Base { get; } = new(layout, point, times);

    /// <summary>Fills the curves for a person.</summary>
    public void Evaluate(Profile person)
    {
        Base.SetPerson(person);
        FillCurves(person.Z);
    }

    /// <summary>The model's own part, once <see cref="Base"/> is the person's.</summary>
    protected abstract void FillCurves(ReadOnlySpan<double> z);
}
