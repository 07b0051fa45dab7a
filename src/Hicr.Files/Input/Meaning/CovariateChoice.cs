using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>Decides which columns are covariates, and which of those are factors.</summary>
internal sealed class CovariateChoice(Roles roles, Notices notices)
{
    private readonly List<Column> chosen = [.. roles.Candidates];
    private readonly HashSet<Column> factors = [];

    public IReadOnlyList<Column> Chosen => chosen;

    /// <summary>Why each of the other candidates is left out.</summary>
    public Dictionary<Column, string> LeftOut { get; } = [];

    public bool IsFactor(Column column) => factors.Contains(column);

    /// <summary>Leaves out what the user did not name, and no analyst would: identifiers, dates and the like.</summary>
    public void LeaveOutUnsuitable()
    {
        foreach (var column in Unnamed())
        {
            if (DefaultCovariates.ReasonToLeaveOut(column, notices) is { } reason)
                LeaveOut(column, reason);
        }
    }

    /// <summary>
    /// Refuses a column that is neither numbers nor a factor. Call it once decimal marks are settled.
    /// </summary>
    public void FindFactors()
    {
        factors.UnionWith(chosen.Where(column => Factors.IsFactor(column, roles.IsCategorical(column))));
        if (roles.References.Keys.FirstOrDefault(column => !IsFactor(column)) is { } numbers)
        {
            throw numbers.Fault(
                "holds numbers, so it has no reference level. "
                    + $"If they are codes, add --categorical {numbers.QuotedName}."
            );
        }
    }

    public void LeaveOutStart(Column start)
    {
        if (Unnamed().Contains(start))
            LeaveOut(start, "it looks like the start of follow-up");
    }

    public void LeaveOutLeaks(FollowUpSample sample, Outcomes outcomes)
    {
        foreach (
            var (column, reason) in Leaks.Find(
                chosen,
                column => !IsFactor(column),
                roles.IsNamed,
                sample,
                outcomes,
                notices
            )
        )
        {
            chosen.Remove(column);
            LeftOut[column] = reason;
        }
    }

    /// <summary>
    /// Leaves out what the user did not name, and has one value in the given rows. True if there was any.
    /// </summary>
    public bool LeaveOutConstants(int[] rows)
    {
        var constants = Unnamed().FindAll(column => column.HasOneValueIn(rows));
        foreach (var column in constants)
            LeaveOut(column, "it has the same value in every row used");
        return constants.Count > 0;
    }

    private List<Column> Unnamed() => chosen.FindAll(column => !roles.IsNamed(column));

    private void LeaveOut(Column column, string reason)
    {
        chosen.Remove(column);
        LeftOut[column] = reason;
        notices.Note($"Column {column.QuotedName} is not used as a covariate: {reason}.");
    }
}
