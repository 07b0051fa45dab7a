using Akka.Actor;
using Microsoft.Extensions.Logging;

namespace Hicr.Cluster;

/// <summary>
/// A member's log: one JSON object a line, on the error stream. Nothing here may be given a token, a password or a row.
/// </summary>
internal static partial class PoolLog
{
    public static ILoggerFactory Create(bool isVerbose) =>
        LoggerFactory.Create(logs =>
            logs.SetMinimumLevel(LogLevel.Warning)
                .AddFilter("hicr", isVerbose ? LogLevel.Debug : LogLevel.Information)
                .AddFilter("akka", isVerbose ? LogLevel.Information : LogLevel.Warning)
                .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
                .AddJsonConsole(format =>
                {
                    format.TimestampFormat = "O";
                    format.UseUtcTimestamp = true;
                })
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
        );

    [LoggerMessage(LogLevel.Information, "This {Role} listens on {Address}")]
    public static partial void Listening(this ILogger log, string role, Address address);

    [LoggerMessage(
        LogLevel.Information,
        "{Host} is a loopback address on this machine, so every interface is listened on. --bind chooses one"
    )]
    public static partial void BindingEverywhere(this ILogger log, string host);

    [LoggerMessage(LogLevel.Information, "This {Role} has joined the pool")]
    public static partial void Joined(this ILogger log, string role);

    [LoggerMessage(
        LogLevel.Warning,
        "This {Role} has not seen {Quorum} of the seeds at {Seeds}. Check that they run, and have the same secrets"
    )]
    public static partial void Alone(this ILogger log, string role, int quorum, string seeds);

    [LoggerMessage(LogLevel.Warning, "This {Role} is cut off from the pool, and joins it afresh")]
    public static partial void Rejoining(this ILogger log, string role);

    [LoggerMessage(LogLevel.Information, "This {Role} has left the pool")]
    public static partial void Left(this ILogger log, string role);

    [LoggerMessage(
        LogLevel.Warning,
        "Refused the certificate of {Peer}: it has expired, or is not a member's of this pool"
    )]
    public static partial void CertificateRefused(this ILogger log, string peer);

    [LoggerMessage(
        LogLevel.Warning,
        "Cannot connect to the member {Member}, which is alive. Check firewalls, and its --listen and --bind: {Cause}"
    )]
    public static partial void LinkBroken(this ILogger log, string member, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "The node {Node} is downed, because some members reach it and others do not. Check firewalls"
    )]
    public static partial void HalfConnected(this ILogger log, string node);

    [LoggerMessage("{Source}: {Text} {Cause}")]
    public static partial void FromAkka(this ILogger log, LogLevel level, string source, string text, string? cause);
}
