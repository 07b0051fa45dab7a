using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Messages.Mapping;

namespace Hicr.Seed.Aggregation;

/// <summary>What the journal says about a job, and whether a new start may build on it.</summary>
internal sealed class JobHistory
{
    private readonly List<ItemResult> results = [];
    private JobDescription? description;
    private int events,
        resultsInSnapshot;

    public IReadOnlyList<ItemResult> Results => results;

    public long Bytes { get; private set; }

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
                events++;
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

    /// <summary>A snapshot, if one is due. Each is a quarter larger than the last, so that all together cost a fixed share of the writing.</summary>
    public JobSnapshot? TakeSnapshot(int fewestEvents)
    {
        if (events < fewestEvents || results.Count < 1.25 * resultsInSnapshot)
            return null;
        (events, resultsInSnapshot) = (0, results.Count);
        return new JobSnapshot(description!, [.. results]);
    }

    /// <summary>Compares stored forms, because records compare their lists by reference.</summary>
    public bool Describes(JobDescription job) => description is not null && description.ToProto().Equals(job.ToProto());

    /// <summary>Why the stored results are of no use to <paramref name="job"/>, or null if they are.</summary>
    public string? Conflict(JobDescription job)
    {
        if (description is null || description.Context == job.Context)
            return null;
        var (then, now) = (description.Context.Settings, job.Context.Settings);
        List<string> differences = [];
        if (description.CohortHash != job.CohortHash)
            differences.Add("the data (other rows, columns, values or coding)");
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
