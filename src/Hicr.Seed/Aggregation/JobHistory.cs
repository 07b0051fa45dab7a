using Akka.Persistence;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Messages.Jobs;

namespace Hicr.Seed.Aggregation;

/// <summary>What the journal says about a job, and whether a new start may build on it.</summary>
internal sealed class JobHistory
{
    // Each snapshot is this much larger than the last, so that all together cost a fixed share of the writing.
    private const double SnapshotGrowth = 1.25;

    private readonly List<ItemResult> results = [];
    private JobDescription? description;
    private int eventsSinceSnapshot;
    private int resultsInSnapshot;

    public IReadOnlyList<ItemResult> Results => results;

    /// <summary>The size of the results.</summary>
    public long Bytes { get; private set; }

    /// <summary>Takes a message that Akka sends while it replays a journal.</summary>
    public void Recover(object message)
    {
        if (message is SnapshotOffer offer)
            Apply(offer.Snapshot);
        else if (message is not RecoveryCompleted)
            Apply(message);
    }

    /// <exception cref="InvalidDataException">No aggregator can have written this event here.</exception>
    public void Apply(object stored)
    {
        switch (stored)
        {
            case JobDescribed described when Conflict(described.Description) is null:
                description = described.Description;
                break;
            case ResultsRecorded recorded when description is not null:
                Add(recorded.Results);
                eventsSinceSnapshot++;
                break;
            case JobSnapshot snapshot when description is null:
                description = snapshot.Description;
                Add(snapshot.Results);
                resultsInSnapshot = results.Count;
                break;
            default:
                throw new InvalidDataException(
                    "It is damaged: it does not say which data and options its results belong to."
                );
        }
    }

    /// <summary>A snapshot, if one is due.</summary>
    public JobSnapshot? TakeSnapshot(int fewestEvents)
    {
        if (eventsSinceSnapshot < fewestEvents || results.Count < SnapshotGrowth * resultsInSnapshot)
            return null;

        eventsSinceSnapshot = 0;
        resultsInSnapshot = results.Count;
        return new JobSnapshot(description!, [.. results]);
    }

    /// <summary>
    /// Whether this is the job last started. Stored forms are compared, as records compare lists by reference.
    /// </summary>
    public bool Describes(JobDescription job) => description is not null && description.ToProto().Equals(job.ToProto());

    /// <summary>Why the stored results are of no use to a job, or null if they are.</summary>
    public string? Conflict(JobDescription job)
    {
        if (description is null || description.Context == job.Context)
            return null;

        List<string> differences = [];
        if (description.CohortHash != job.CohortHash)
            differences.Add("the data (other rows, columns, values or coding)");

        var then = description.Context.Settings;
        var now = job.Context.Settings;
        Compare("--seed", $"{then.Seed}", $"{now.Seed}");
        Compare("--optimizer", Names.Spell(then.Optimizer), Names.Spell(now.Optimizer));
        Compare("--prior", Names.Spell(then.Prior), Names.Spell(now.Prior));
        return string.Join("; ", differences);

        void Compare(string option, string stored, string asked)
        {
            if (stored != asked)
                differences.Add($"{option} {stored} against {asked} now");
        }
    }

    private void Add(IReadOnlyList<ItemResult> more)
    {
        results.AddRange(more);
        Bytes += more.Sum(result => result.Bytes());
    }
}
