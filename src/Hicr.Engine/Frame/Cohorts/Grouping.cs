namespace Hicr.Engine.Frame.Cohorts;

/// <summary>A split of the cohort, for curves by group.</summary>
/// <param name="Column">The column that it was made from.</param>
/// <param name="Labels">The groups' names. No group is empty.</param>
/// <param name="Group">Each row's place in <paramref name="Labels"/>, or −1 if its value is missing.</param>
internal sealed record Grouping(string Column, IReadOnlyList<string> Labels, int[] Group);
