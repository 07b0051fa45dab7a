using Microsoft.Extensions.Logging;

namespace Hicr.Seed;

/// <summary>What a seed logs. Nothing here may be given a token, a password or a row.</summary>
internal static partial class SeedLog
{
    [LoggerMessage(LogLevel.Information, "The API and the pool page are at {Url}")]
    public static partial void Serving(this ILogger log, string url);

    [LoggerMessage(LogLevel.Information, "This seed now holds the coordinator")]
    public static partial void Coordinating(this ILogger log);

    [LoggerMessage(LogLevel.Information, "The node {Node} on {Machine} offers {Threads} threads")]
    public static partial void NodeAdmitted(this ILogger log, string node, string machine, int threads);

    [LoggerMessage(LogLevel.Warning, "The node {Node} is turned away, because it runs hicr {Version}")]
    public static partial void NodeRefused(this ILogger log, string node, string version);

    [LoggerMessage(LogLevel.Information, "The job {Job} starts, or goes on")]
    public static partial void JobStarted(this ILogger log, string job);

    [LoggerMessage(LogLevel.Information, "The job {Job} has results from an earlier version, which are computed again")]
    public static partial void JobOutdated(this ILogger log, string job);

    [LoggerMessage(LogLevel.Information, "The job {Job} has ended: {Outcome}")]
    public static partial void JobEnded(this ILogger log, string job, string outcome);

    [LoggerMessage(LogLevel.Warning, "The journal of the job {Job} failed, and will be tried again: {Reason}")]
    public static partial void JournalFailed(this ILogger log, string job, string reason);

    [LoggerMessage(LogLevel.Warning, "The job {Job} waits for the database, which will be tried again: {Reason}")]
    public static partial void JobHeldUp(this ILogger log, string job, string reason);

    [LoggerMessage(LogLevel.Warning, "The groups' compute time cannot be stored, and will be tried again: {Reason}")]
    public static partial void UsageNotStored(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Warning, "The database cannot be used, and will be tried again: {Reason}")]
    public static partial void DatabaseAway(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Information, "The database answers again")]
    public static partial void DatabaseBack(this ILogger log);

    [LoggerMessage(LogLevel.Information, "{Method} {Route} {Target} by {Caller} from {Peer}: {Status}")]
    public static partial void Audit(
        this ILogger log,
        string method,
        string? route,
        string target,
        string caller,
        string? peer,
        int status
    );

    [LoggerMessage(LogLevel.Error, "A request failed through a fault of hicr")]
    public static partial void RequestFailed(this ILogger log, Exception error);
}
