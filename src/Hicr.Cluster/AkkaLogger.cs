using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Dispatch;
using Akka.Event;
using Microsoft.Extensions.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace Hicr.Cluster;

/// <summary>Tells <see cref="AkkaLogger"/> where to write.</summary>
internal sealed class LogSetup(ILogger log) : Setup
{
    public ILogger Log => log;
}

/// <summary>Passes Akka's own messages to the member's log. Akka's settings name this class.</summary>
internal sealed class AkkaLogger : UntypedActor, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    private readonly ILogger log = Context.System.Settings.Setup.Get<LogSetup>().Value.Log;

    protected override void OnReceive(object message)
    {
        if (message is InitializeLogger)
            Sender.Tell(new LoggerInitialized());
        else if (message is LogEvent entry)
            Write(entry);
    }

    private void Write(LogEvent entry)
    {
        var level = entry switch
        {
            Error => LogLevel.Error,
            Warning => LogLevel.Warning,
            _ => LogLevel.Information,
        };

        // Further lines hold stack traces, and advice on settings that hicr's users do not have.
        var text = $"{entry.Message}".Split('\n')[0].TrimEnd();
        var cause = entry.Cause?.GetBaseException().Message;
        var isOurs = entry.LogClass.Namespace?.StartsWith("Hicr", StringComparison.Ordinal) == true;
        if (log.IsEnabled(level) && (isOurs || LogThrottle.Shared.Admits($"{text} {cause}")))
            log.FromAkka(level, entry.LogSource, text, cause);
    }
}
