using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input;

/// <summary>A cohort as read from a table.</summary>
/// <param name="Cohort">The complete rows.</param>
/// <param name="Summary">What goes into result.json.</param>
/// <param name="RowNumbers">The place of each one's first row among the file's data rows, from 1.</param>
internal sealed record Dataset(Cohort Cohort, DataSummary Summary, int[] RowNumbers)
{
    /// <summary>
    /// The identifier of every data row, complete or not, if one was asked for. It never leaves this machine.
    /// </summary>
    public IReadOnlyList<string>? Ids { get; init; }

    /// <summary>
    /// Where people have several rows: the first of each, whether or not they were used. Otherwise null.
    /// </summary>
    public int[]? ListedRows { get; init; }

    /// <summary>The splits to draw curves for.</summary>
    public IReadOnlyList<Grouping> By { get; init; } = [];

    /// <summary>The name of the column that <see cref="Ids"/> came from.</summary>
    public string? IdColumn { get; init; }

    /// <summary>What the user should know about how the file was read. It may cite cells, and stays here.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>The doubts among those notices, as they go into the result.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The options that would mend them.</summary>
    public IReadOnlyList<Remedy> Remedies { get; init; } = [];

    /// <summary>The columns that are not in the model, each with what became of it.</summary>
    public IReadOnlyList<(string Name, string Use)> OtherColumns { get; init; } = [];
}
