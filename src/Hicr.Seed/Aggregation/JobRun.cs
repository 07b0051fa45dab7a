using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;

namespace Hicr.Seed.Aggregation;

/// <summary>
/// A job from one start to its end: the plan's cursor, which sees only stored results, and the batch to store next.
/// </summary>
internal sealed class JobRun(string job, JobDescription description, IEnumerable<ItemResult> stored)
{
    /// <summary>Bounds the size of one event.</summary>
    public const int LargestBatch = 500;

    private readonly PlanCursor cursor = new(description.CreatePlan(), stored);
    private readonly Dictionary<string, ItemResult> batch = [];
    private long evaluations;

    public bool IsFinished => cursor.IsFinished;

    /// <summary>True if waiting for more results would gain nothing, as when the batch completes its stage.</summary>
    public bool IsBatchDue => batch.Count >= Math.Min(LargestBatch, cursor.PendingCount);

    public JobProgressed Progress => new(job, cursor.Progress);

    public WorkOffered Offer() => new(job, description.Context, [.. cursor.Pending]);

    public JobFinished Finish() => new(job, cursor.Outcome(), cursor.Results, cursor.Progress, evaluations);

    public bool Needs(string key) => cursor.IsPending(key);

    /// <summary>Adds a needed result to the batch, unless it is there already.</summary>
    public void Collect(ItemResult result) => batch.TryAdd(result.Key, result);

    /// <summary>Empties the batch into an event, or gives null if it is empty.</summary>
    public ResultsRecorded? TakeBatch()
    {
        if (batch.Count == 0)
            return null;

        var recorded = new ResultsRecorded([.. batch.Values]);
        batch.Clear();
        return recorded;
    }

    /// <summary>Moves the plan on by a stored batch. True if that opened a new stage or finished the plan.</summary>
    public bool Apply(ResultsRecorded recorded)
    {
        var advanced = false;
        foreach (var result in recorded.Results)
        {
            evaluations += result.Evaluations;
            advanced |= cursor.Record(result);
        }
        return advanced;
    }
}
