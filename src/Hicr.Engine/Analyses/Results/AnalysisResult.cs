using System.Diagnostics.CodeAnalysis;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Results;

/// <summary>Something to know before trusting a result. Scripts can rely on the code.</summary>
internal sealed record Warning(string Code, string Message);

/// <summary>The content of result.json. Nothing in it varies between runs.</summary>
internal sealed record AnalysisResult
{
    /// <summary>What a file has if every version would read it rightly.</summary>
    public const int FirstFormat = 1;

    /// <summary>
    /// Raised whenever an older hicr would predict wrongly from what is written. Format 2 is for a winner with shape
    /// terms or a jump, and for a cohort with intervals, strata or imputations.
    /// </summary>
    public const int CurrentFormat = 2;

    public required int Format { get; init; }

    public required DataSummary Data { get; init; }

    /// <summary>SHA-256 of the rows used, by which a later command knows that it was given the same cohort.</summary>
    public required string CohortHash { get; init; }

    public required FitSettings Settings { get; init; }

    /// <summary>Null unless events happened at once and the base hazards jump there.</summary>
    public HeapSummary? Heap { get; init; }

    /// <summary>The fits without shape terms.</summary>
    public required IReadOnlyList<GridRow> Grid { get; init; }

    /// <summary>The fits with them.</summary>
    [AllowNull]
    public IReadOnlyList<GridRow> Shaped
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>Null unless models were fitted both with and without classes.</summary>
    public Verdict? Verdict { get; init; }

    public required BestModel Best { get; init; }

    /// <summary>Null until <see cref="With"/> adds them: a resample needs none.</summary>
    public ClassicalResult? Classical { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }

    /// <summary>The fits among which the winner was chosen.</summary>
    public List<GridRow> Contenders() => Settings.Contenders(Grid, Shaped);

    /// <summary>The same result with the classical regressions and their warnings.</summary>
    public AnalysisResult With(ClassicalResult classical) =>
        this with
        {
            Classical = classical,
            Warnings = [.. Warnings, .. classical.Warnings()],
        };
}
