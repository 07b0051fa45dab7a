namespace Hicr.Engine.Frame.Cohorts;

/// <summary>A split of the cohort, for curves by group.</summary>
/// <param name="Column">The column that it was made from.</param>
/// <param name="Labels">The groups' names. No group is empty.</param>
/// <param name="Group">
/// Each row's place in <paramref name="Labels"/>, or −1 if its value is missing. The rows of any further imputations
/// follow those of the first.
/// </param>
internal sealed record Grouping(string Column, IReadOnlyList<string> Labels, int[] Group)
{
    /// <summary>Whether a group has somebody in every imputation of a cohort with so many rows.</summary>
    public bool IsAlwaysFilled(int group, int rows) => Group.Chunk(rows).All(groups => groups.Contains(group));

    public bool AreAllAlwaysFilled(int rows) =>
        Enumerable.Range(0, Labels.Count).All(group => IsAlwaysFilled(group, rows));
}
