using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Numerics.Ordering;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Core;

/// <summary>
/// One person's λ and Λ at fixed times: their stratum's base hazards with the shape terms applied, and without β·z at
/// entry. Each class and risk has a row over the times, padded to whole vectors. For one thread.
/// </summary>
internal sealed class PersonBaseHazards
{
    private const int NoStratum = -1;

    private readonly Layout layout;
    private readonly double[] point;
    private readonly double[] times;
    private readonly ShapeBasis shapes;
    private readonly double[] gamma;
    private readonly int[] shapedRisks;
    private readonly int[] periodOfTime;

    // Both are filled as strata are met.
    private readonly StratumHazards?[] byStratum;
    private readonly Dictionary<Basis, (BasisTable AtTimes, BasisTable AtCuts)> tables = [];

    // The stratum whose hazards the rows hold, and whether they are those of a path, in which every class has its own.
    private int loadedStratum = NoStratum;
    private bool holdsPath;

    public PersonBaseHazards(Layout layout, double[] point, double[] times)
    {
        this.layout = layout;
        this.point = point;
        this.times = times;
        shapes = layout.Shape.ShapeTerms;
        gamma = layout.Gamma(point);
        shapedRisks = [.. shapes.Terms.Select(columns => columns.Term.Risk).Distinct()];
        periodOfTime = Array.ConvertAll(times, shapes.Periods.IndexOf);
        byStratum = new StratumHazards?[layout.Shape.Strata];
        PaddedTimes = Lanes.Padded(times.Length);
        Hazards = new double[layout.Shape.Classes * layout.Shape.Risks * PaddedTimes];
        CumulativeHazards = new double[Hazards.Length];
    }

    /// <summary>The length of a row.</summary>
    public int PaddedTimes { get; }

    /// <summary>λ, in the rows that <see cref="Row"/> finds.</summary>
    public double[] Hazards { get; }

    /// <summary>Λ, in the same rows.</summary>
    public double[] CumulativeHazards { get; }

    /// <summary>Where the row of a class and a risk begins. A class's risks follow one another.</summary>
    public int Row(int latentClass, int risk) => RowOfSet(holdsPath ? latentClass : layout.SetOf(latentClass), risk);

    /// <summary>A class's λ in a stratum without any term, as [risk][time].</summary>
    public double[][] PlainHazards(int latentClass, int stratum) => Plain(stratum).Hazards[layout.SetOf(latentClass)];

    /// <summary>
    /// Makes the rows a person's. If their profile changes, the times must rise, and have each change among them.
    /// </summary>
    public void SetPerson(Profile person)
    {
        if (person.Changes.Count == 0)
            SetSteady(person);
        else
            SetPath(person);
    }

    private int RowOfSet(int set, int risk) => (set * layout.Shape.Risks + risk) * PaddedTimes;

    private void SetSteady(Profile person)
    {
        var plain = Plain(person.Stratum);
        if (person.Stratum != loadedStratum)
            Load(plain);
        loadedStratum = person.Stratum;
        holdsPath = false;

        Span<double> factors = stackalloc double[shapes.Periods.Count];
        foreach (var risk in shapedRisks)
        {
            shapes.WriteFactors(gamma, person.Z, risk, factors);
            for (var set = 0; set < layout.BaseHazardSets; set++)
                ApplyFactors(plain, set, risk, factors);
        }
    }

    /// <summary>
    /// As in the likelihood, each stretch of the path counts by exp(β·Δz) for the change in covariates since entry.
    /// </summary>
    private void SetPath(Profile person)
    {
        var hazards = new double[Hazards.Length];
        var cumulative = new double[Hazards.Length];
        var first = 0;
        for (var n = 0; n <= person.Changes.Count; n++)
        {
            var stretch = n == 0 ? person : person.Changes[n - 1].Next;
            var end = n < person.Changes.Count ? Sorted.CountUpTo(times, person.Changes[n].Time) : times.Length;
            SetSteady(stretch);
            for (var hazard = 0; hazard < layout.Shape.Classes * layout.Shape.Risks; hazard++)
            {
                var (l, r) = Math.DivRem(hazard, layout.Shape.Risks);
                var form = layout.HazardForm(l, r);
                var shift = Layout.Evaluate(point, form, stretch.Z) - Layout.Evaluate(point, form, person.Z);
                var factor = Math.Exp(Math.Clamp(shift, -ShapeBasis.MaxShift, ShapeBasis.MaxShift));
                var from = Row(l, r);
                var to = RowOfSet(l, r);
                var offset = first == 0 ? 0 : cumulative[to + first - 1] - factor * CumulativeHazards[from + first - 1];
                for (var t = first; t < end; t++)
                {
                    hazards[to + t] = factor * Hazards[from + t];
                    cumulative[to + t] = offset + factor * CumulativeHazards[from + t];
                }
            }

            first = end;
        }

        hazards.CopyTo(Hazards, 0);
        cumulative.CopyTo(CumulativeHazards, 0);
        loadedStratum = NoStratum;
        holdsPath = true;
    }

    private void Load(StratumHazards plain)
    {
        for (var set = 0; set < layout.BaseHazardSets; set++)
        {
            for (var risk = 0; risk < layout.Shape.Risks; risk++)
            {
                plain.Hazards[set][risk].CopyTo(Hazards, RowOfSet(set, risk));
                plain.CumulativeHazards[set][risk].CopyTo(CumulativeHazards, RowOfSet(set, risk));
            }
        }
    }

    private void ApplyFactors(StratumHazards plain, int set, int risk, ReadOnlySpan<double> factors)
    {
        var start = plain.Starts[set][risk];
        Span<double> personAtStart = stackalloc double[factors.Length];
        for (var m = 1; m < factors.Length; m++)
            personAtStart[m] = personAtStart[m - 1] + factors[m - 1] * (start[m] - start[m - 1]);

        var row = RowOfSet(set, risk);
        var hazard = plain.Hazards[set][risk];
        var cumulative = plain.CumulativeHazards[set][risk];
        for (var t = 0; t < periodOfTime.Length; t++)
        {
            var m = periodOfTime[t];
            Hazards[row + t] = factors[m] * hazard[t];
            CumulativeHazards[row + t] = personAtStart[m] + factors[m] * Math.Max(0, cumulative[t] - start[m]);
        }
    }

    private StratumHazards Plain(int stratum)
    {
        if (byStratum[stratum] is { } known)
            return known;

        var basis = layout.Shape.Basis.InStratum(stratum);
        var start = basis.Origin > layout.Shape.Basis.Origin ? basis.Origin : double.NegativeInfinity;
        if (!tables.ContainsKey(basis))
            tables[basis] = (new BasisTable(basis, times, start), new BasisTable(basis, shapes.Periods.Cuts));

        var (atTimes, atCuts) = tables[basis];
        var computed = StratumHazards.Compute(layout, point, stratum, atTimes, atCuts);
        byStratum[stratum] = computed;
        return computed;
    }
}
