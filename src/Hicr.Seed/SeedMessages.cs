using Akka.Actor;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Seed.Coordination;

namespace Hicr.Seed;

// These can outgrow a network frame. They stay in one process, because aggregators live beside their coordinator.

/// <summary>All that a job can run now, in place of its last offer. Results go to the sender.</summary>
internal sealed record WorkOffered(string Job, ItemContext Context, IReadOnlyList<WorkItem> Items)
    : INoSerializationVerificationNeeded;

/// <summary>Acknowledges results: they are in the journal, or are not needed.</summary>
internal sealed record ResultsStored(string Job, IReadOnlyList<string> Keys) : INoSerializationVerificationNeeded;

/// <summary>Every result is stored.</summary>
/// <param name="Job">The job.</param>
/// <param name="Outcome">What its plan found.</param>
/// <param name="Results">The results by their keys, those of earlier and wider runs included.</param>
/// <param name="Progress">The plan's final counts.</param>
/// <param name="Evaluations">Those made since the job was last started.</param>
internal sealed record JobFinished(
    string Job,
    PlanOutcome Outcome,
    IReadOnlyDictionary<string, ItemResult> Results,
    PlanProgress Progress,
    long Evaluations
) : INoSerializationVerificationNeeded;

/// <summary>Every group's rule, and the group of every unfinished job.</summary>
internal sealed record SharesSet(IReadOnlyList<ShareRule> Rules, IReadOnlyDictionary<string, string> Owners)
    : INoSerializationVerificationNeeded;

/// <summary>A new order from a node of a pool, where only a report adds a node.</summary>
internal sealed record OrderChanged(WorkWanted Order) : INoSerializationVerificationNeeded;

/// <summary>The clock that leases run by. Only a pool has one.</summary>
internal sealed record SecondPassed : INoSerializationVerificationNeeded
{
    public static readonly SecondPassed Instance = new();
}
