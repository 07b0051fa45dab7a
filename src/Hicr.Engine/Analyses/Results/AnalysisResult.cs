using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Results;

/// <summary>Something to know before trusting a result. Scripts can rely on the code.</summary>
internal sealed record Warning(string Code, string Message);

/// <summary>The content of result.json. Nothing in it varies between runs.</summary>
internal sealed record AnalysisResult
{
    /// <summary>Raised whenever an older hicr would predict wrongly from what is written.</summary>
    public const int CurrentFormat = 1;

    public required int Format { get; init; }

    public required DataSummary Data { get; init; }

    /// <summary>SHA-256 of the rows used, by which a later command knows that it was given the same cohort.</summary>
    public required string CohortHash { get; init; }

    public required FitSettings Settings { get; init; }

    public required IReadOnlyList<GridRow> Grid { get; init; }

    public required BestModel Best { get; init; }

    /// <summary>Null until <see cref="With"/> adds them: a resample needs none.</summary>
    public ClassicalResult? Classical { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }

    /// <summary>The same result with the classical regressions and their warnings.</summary>
    public AnalysisResult With(ClassicalResult classical) =>
        this with
        {
            Classical = classical,
            Warnings = [.. Warnings, .. classical.Warnings()],
        };
}
