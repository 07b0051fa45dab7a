using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Core;

/// <summary>
/// One person's λ and Λ at fixed times: the base hazards with the shape terms applied, and without β·z. Each class and
/// risk has a row over the times, padded to whole vectors. For one thread.
/// </summary>
internal sealed class PersonBaseHazards
{
    private readonly Layout layout;
    private readonly ShapeBasis shapes;
    private readonly double[] gamma;
    private readonly int[] shapedRisks;
    private readonly int[] periodOfTime;

    // Without the terms, as [set][risk][…]: λ and Λ at the times, and Λ where each period starts.
    private readonly double[][][] plainHazards;
    private readonly double[][][] plainCumulativeHazards;
    private readonly double[][][] starts;

    public PersonBaseHazards(Layout layout, double[] point, double[] times)
    {
        this.layout = layout;
        shapes = layout.Shape.ShapeTerms;
        gamma = layout.Gamma(point);
        shapedRisks = [.. shapes.Terms.Select(columns => columns.Term.Risk).Distinct()];
        periodOfTime = Array.ConvertAll(times, shapes.Periods.IndexOf);

        var atTimes = new BasisTable(layout.Shape.Basis, times);
        var atCuts = new BasisTable(layout.Shape.Basis, shapes.Periods.Cuts);
        plainHazards = ForEachBaseHazard(point, atTimes.Hazards);
        plainCumulativeHazards = ForEachBaseHazard(point, atTimes.CumulativeHazards);
        starts = ForEachBaseHazard(point, rates => [0, .. atCuts.CumulativeHazards(rates)]);

        PaddedTimes = Lanes.Padded(times.Length);
        Hazards = Flatten(plainHazards);
        CumulativeHazards = Flatten(plainCumulativeHazards);
    }

    /// <summary>The length of a row.</summary>
    public int PaddedTimes { get; }

    /// <summary>λ, in the rows that <see cref="Row"/> finds.</summary>
    public double[] Hazards { get; }

    /// <summary>Λ, in the same rows.</summary>
    public double[] CumulativeHazards { get; }

    /// <summary>Where the row of a class and a risk begins. A class's risks follow one another.</summary>
    public int Row(int latentClass, int risk) => (layout.SetOf(latentClass) * layout.Shape.Risks + risk) * PaddedTimes;

    /// <summary>A class's λ without any term, as [risk][time].</summary>
    public double[][] PlainHazards(int latentClass) => plainHazards[layout.SetOf(latentClass)];

    /// <summary>Makes the rows those of a person with the standardised covariates z.</summary>
    public void SetPerson(ReadOnlySpan<double> z)
    {
        Span<double> factors = stackalloc double[shapes.Periods.Count];
        foreach (var risk in shapedRisks)
        {
            shapes.WriteFactors(gamma, z, risk, factors);
            for (var set = 0; set < layout.BaseHazardSets; set++)
                ApplyFactors(set, risk, factors);
        }
    }

    private void ApplyFactors(int set, int risk, ReadOnlySpan<double> factors)
    {
        var start = starts[set][risk];
        Span<double> personAtStart = stackalloc double[factors.Length];
        for (var m = 1; m < factors.Length; m++)
            personAtStart[m] = personAtStart[m - 1] + factors[m - 1] * (start[m] - start[m - 1]);

        var row = Row(set, risk);
        var hazard = plainHazards[set][risk];
        var cumulative = plainCumulativeHazards[set][risk];
        for (var t = 0; t < periodOfTime.Length; t++)
        {
            var m = periodOfTime[t];
            Hazards[row + t] = factors[m] * hazard[t];
            CumulativeHazards[row + t] = personAtStart[m] + factors[m] * Math.Max(0, cumulative[t] - start[m]);
        }
    }

    private double[][][] ForEachBaseHazard(double[] point, Func<double[], double[]> fromRates)
    {
        var values = new double[layout.BaseHazardSets][][];
        for (var set = 0; set < values.Length; set++)
        {
            values[set] = new double[layout.Shape.Risks][];
            for (var risk = 0; risk < layout.Shape.Risks; risk++)
                values[set][risk] = fromRates(layout.Rates(point, set, risk));
        }

        return values;
    }

    private double[] Flatten(double[][][] values)
    {
        var rows = new double[layout.BaseHazardSets * layout.Shape.Risks * PaddedTimes];
        for (var set = 0; set < values.Length; set++)
        {
            for (var risk = 0; risk < layout.Shape.Risks; risk++)
                values[set][risk].CopyTo(rows, Row(set, risk));
        }

        return rows;
    }
}
