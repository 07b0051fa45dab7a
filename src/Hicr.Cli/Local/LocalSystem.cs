using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Hicr.Messages;
using Hicr.Seed.Journal;

namespace Hicr.Cli.Local;

/// <summary>A bare actor system for one process: no sockets, no host and no output.</summary>
internal static class LocalSystem
{
    private const string Settings = """
        akka {
          loggers = []
          loglevel = OFF
          stdout-loglevel = OFF
          stdout-logger-class = "Hicr.Messages.SilentLogger, Hicr.Messages"
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          coordinated-shutdown.run-by-actor-system-terminate = off
        }
        """;

    /// <summary>Starts the system and the journal's plugin, neither of which touches the disk.</summary>
    public static Task<ActorSystem> StartAsync(SqliteJournal journal, bool isMostlyIdle = false)
    {
        // Start-up and SQLite block pool threads, and with one for each core the coordinator would wait behind them.
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, 6), ports);

        return Task.Run(() =>
        {
            // Akka's usual tick costs a few percent of a core, and a slower one delays the shutdown.
            var settings = isMostlyIdle ? $"{Settings}\nakka.scheduler.tick-duration = 200ms" : Settings;
            var config = ConfigurationFactory
                .ParseString(settings)
                .WithFallback(MessageSerializer.Config)
                .WithFallback(journal.Config);
            var system = ActorSystem.Create("hicr", config);
            _ = Task.Run(() => Persistence.Instance.Apply(system).JournalFor(""));
            return system;
        });
    }
}
