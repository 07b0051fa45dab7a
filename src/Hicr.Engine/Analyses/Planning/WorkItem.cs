using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>A piece of work whose result depends only on the cohort, the <see cref="ItemSettings"/> and this description.</summary>
internal abstract record WorkItem(Cell Cell)
{
    /// <summary>Roughly what an item costs on the sample, against the whole cohort.</summary>
    public const double SampleCost = 0.05;

    /// <summary>Raised whenever an item would give another result, so that a journal never mixes two searches.</summary>
    public const int Revision = 1;

    // A copy made by `with` is another item, and must not inherit the key.
    protected WorkItem(WorkItem original) => (Cell, OnSample) = (original.Cell, original.OnSample);

    /// <summary>The item's identity: equal keys give equal results. It also seeds the item's random stream.</summary>
    public string Key => field ??= $"{Revision}/{Cell}/{Describe()}{(OnSample ? "/sample" : "")}";

    /// <summary>Whether the item sees only a large cohort's search sample.</summary>
    public bool OnSample { get; init; }

    /// <summary>A rough running time relative to other items on the same cohort, for progress only.</summary>
    public abstract double Cost { get; }

    protected abstract string Describe();

    protected static string Digest(double[] point) =>
        Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(point.AsSpan())), 0, 10);
}

/// <summary>One independent random start, optimised.</summary>
internal sealed record StartItem(Cell Cell, int Restart) : WorkItem(Cell)
{
    public override double Cost => Cell.Cost * (OnSample ? SampleCost : 1);

    protected override string Describe() => $"start/{Restart}";
}

/// <summary>A start derived from the fit at <paramref name="Point"/> in the cell <paramref name="From"/>, optimised while it may beat <paramref name="Bar"/>.</summary>
internal sealed record DerivedItem(
    Cell Cell,
    Cell From,
    double[] Point,
    int Variant,
    double Bar = double.PositiveInfinity
) : WorkItem(Cell)
{
    public override double Cost => 0.7 * Cell.Cost * (OnSample ? SampleCost : 1);

    protected override string Describe() => $"from/{From}/{Digest([.. Point, Bar])}/{Variant}";
}

/// <summary>A cell's best fit, converged tightly and given its canonical labels.</summary>
internal sealed record PolishItem(Cell Cell, double[] Point) : WorkItem(Cell)
{
    public override double Cost => Cell.Cost;

    protected override string Describe() => $"polish/{Digest(Point)}";
}

/// <summary>Probes of the curvature at <paramref name="Point"/>, along <paramref name="Axes"/> consecutive axes.</summary>
internal sealed record ProbeItem(
    Cell Cell,
    double[] Point,
    ErrorMethod Method,
    int FirstAxis,
    int Axes,
    int Refinement = 0
) : WorkItem(Cell)
{
    public override double Cost =>
        0.1 * Cell.Cost / Cell.Classes * Axes * (Method == ErrorMethod.Psi ? 3 * (FirstAxis + 1) : 1);

    protected override string Describe() =>
        $"probe/{Names.Spell(Method)}/{Digest(Point)}/{FirstAxis}+{Axes}/{Refinement}";
}
