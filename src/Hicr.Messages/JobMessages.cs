using Hicr.Engine.Analyses.Planning;

namespace Hicr.Messages;

/// <summary>
/// Starts a job, or takes it up from its stored results. The sender hears of its progress and its end.
/// </summary>
internal sealed record StartJob(string Job, JobDescription Description) : IMessage;

/// <summary>Stores the results that have arrived and stops the job, which can be started again.</summary>
internal sealed record StopJob(string Job) : IMessage;

/// <summary>Counts stored results only.</summary>
internal sealed record JobProgressed(string Job, PlanProgress Progress) : IMessage;

internal sealed record JobStopped(string Job) : IMessage;

internal sealed record JobFailed(string Job, FailureKind Kind, string Reason) : IMessage;

internal enum FailureKind
{
    /// <summary>An item or the plan threw an exception that is not the user's doing.</summary>
    Fault,

    /// <summary>The data or settings cannot be analysed.</summary>
    Input,

    /// <summary>The stored results belong to another <see cref="ItemContext"/>.</summary>
    Conflict,

    /// <summary>The journal is damaged, or of a newer format.</summary>
    JournalUnreadable,

    /// <summary>The disk or the database failed.</summary>
    JournalUnavailable,
}
