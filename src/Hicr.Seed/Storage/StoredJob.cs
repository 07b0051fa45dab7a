namespace Hicr.Seed.Storage;

/// <summary>The states of a job. The words are stored, and scripts read them.</summary>
internal static class JobState
{
    public const string Running = "running";
    public const string Finished = "finished";
    public const string Failed = "failed";
    public const string Cancelled = "cancelled";

    /// <summary>Failed because of its data or settings.</summary>
    public const string Refused = "refused";

    /// <summary>Never stored: how a running job is shown while it stands still.</summary>
    public const string Waiting = "waiting";
}

/// <summary>A job's row. Its items are counted once it has finished.</summary>
internal sealed record StoredJob(
    string Id,
    string Group,
    string Name,
    string State,
    string Reason,
    DateTimeOffset Submitted,
    DateTimeOffset? Ended,
    int Items,
    long Bytes,
    string SubmittedBy = ""
);
