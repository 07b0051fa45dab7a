using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Files.Input;

/// <summary>A cohort as read from a table.</summary>
/// <param name="Cohort">The complete rows.</param>
/// <param name="Summary">What goes into result.json.</param>
/// <param name="RowNumbers">Each complete row's place among the file's data rows, from 1.</param>
internal sealed record Dataset(Cohort Cohort, DataSummary Summary, int[] RowNumbers)
{
    /// <summary>
    /// The identifier of every data row, complete or not, if one was asked for. It never leaves this machine.
    /// </summary>
    public IReadOnlyList<string>? Ids { get; init; }

    /// <summary>The splits to draw curves for.</summary>
    public IReadOnlyList<Grouping> By { get; init; } = [];

    /// <summary>The name of the column that <see cref="Ids"/> came from.</summary>
    public string? IdColumn { get; init; }

    /// <summary>What the user should know about how the file was read. None of it goes into the result.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];
}
