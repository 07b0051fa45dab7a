using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>The groups that have base hazards of their own.</summary>
/// <param name="Names">Their names. A part of a cohort keeps them all, even those that it has nobody of.</param>
/// <param name="OfRow">Each row's place in <paramref name="Names"/>.</param>
internal sealed record Strata(IReadOnlyList<string> Names, int[] OfRow)
{
    public const int Most = 100;

    public Strata Subset(int[] rows) => this with { OfRow = Vectors.Pick(OfRow, rows) };
}
