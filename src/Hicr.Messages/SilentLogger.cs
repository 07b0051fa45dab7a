using Akka.Event;

namespace Hicr.Messages;

/// <summary>Replaces the logger that Akka prints with while it starts and stops, whatever the log level.</summary>
internal sealed class SilentLogger : MinimalLogger
{
    protected override void Log(object message) { }
}
