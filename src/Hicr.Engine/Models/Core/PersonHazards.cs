using Hicr.Engine.Frame.BaseHazards;

namespace Hicr.Engine.Models.Core;

/// <summary>
/// One person's curves at fixed times, averaged over what is hidden about them. <see cref="Evaluate"/> overwrites the
/// arrays. All are linear in people, so a group's curve is the mean, and a hazard is a density over its survival.
/// </summary>
internal abstract class PersonHazards
{
    protected PersonHazards(Layout layout, double[] point, double[] times)
    {
        var (classes, risks, _, basis) = layout.Shape;
        Survival = new double[times.Length];
        EventDensity = ByRisk(_ => new double[times.Length]);
        DecontaminatedSurvival = ByRisk(_ => new double[times.Length]);
        DecontaminatedDensity = ByRisk(_ => new double[times.Length]);

        var table = new BasisTable(basis, times);

        BaseHazard =
        [
            .. Enumerable.Range(0, classes).Select(l => ByRisk(r => table.Hazards(layout.Rates(point, l, r)))),
        ];
        BaseCumulativeHazard =
        [
            .. Enumerable
                .Range(0, classes)
                .Select(l => ByRisk(r => table.CumulativeHazards(layout.Rates(point, l, r)))),
        ];

        double[][] ByRisk(Func<int, double[]> make) => [.. Enumerable.Range(0, risks).Select(make)];
    }

    /// <summary>The chance of no event of any risk so far (Σ_l w_l·S_l).</summary>
    public double[] Survival { get; }

    /// <summary>The slope of the cumulative incidence, as [risk][time]. Over <see cref="Survival"/> it is the crude hazard.</summary>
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
