using Hicr.Engine.Analyses.Planning;

namespace Hicr.Cli.Local;

/// <summary>A finished analysis.</summary>
/// <param name="Results">Every stored result by its key, those of earlier and wider runs included.</param>
/// <param name="Progress">The plan's final counts.</param>
/// <param name="Evaluations">The evaluations made in this run.</param>
internal sealed record LocalOutcome(
    IReadOnlyDictionary<string, ItemResult> Results,
    PlanProgress Progress,
    long Evaluations
);
