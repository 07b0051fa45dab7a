using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Dispatch;
using Akka.Event;
using Microsoft.Extensions.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace Hicr.Cluster;

/// <summary>A member's log: a JSON object a line on the error stream. Nothing here may be given a token, a password or a row.</summary>
internal static partial class PoolLog
{
    public static ILoggerFactory Create(bool isVerbose) =>
        LoggerFactory.Create(logs =>
            logs.SetMinimumLevel(LogLevel.Warning)
                .AddFilter("hicr", isVerbose ? LogLevel.Debug : LogLevel.Information)
                .AddFilter("akka", isVerbose ? LogLevel.Information : LogLevel.Warning)
                .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
                .AddJsonConsole(format => (format.TimestampFormat, format.UseUtcTimestamp) = ("O", true))
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
        );

    [LoggerMessage(LogLevel.Information, "This {Role} listens on {Address}")]
    public static partial void Listening(this ILogger log, string role, Address address);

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

    [LoggerMessage("{Source}: {Text} {Cause}")]
    public static partial void FromAkka(this ILogger log, LogLevel level, string source, object text, string? cause);
}

/// <summary>Tells <see cref="AkkaLogger"/> where to write.</summary>
internal sealed class LogSetup(ILogger log) : Setup
{
    public ILogger Log => log;
}

internal sealed class AkkaLogger : UntypedActor, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    private readonly ILogger log = Context.System.Settings.Setup.Get<LogSetup>().Value.Log;

    protected override void OnReceive(object message)
    {
        if (message is InitializeLogger)
            Sender.Tell(new LoggerInitialized());
        else if (message is LogEvent entry)
        {
            var level =
                entry is Error ? LogLevel.Error
                : entry is Warning ? LogLevel.Warning
                : LogLevel.Information;
            var cause = entry.Cause?.GetBaseException().Message;
            log.FromAkka(level, entry.LogSource, entry.Message, cause);
        }
    }
}
