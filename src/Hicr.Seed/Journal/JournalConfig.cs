using Akka.Configuration;
using Akka.Persistence.Sql;
using Hicr.Messages;

namespace Hicr.Seed.Journal;

/// <summary>The settings of Akka's SQL plugin, for a pool. Whoever owns the database makes its tables.</summary>
internal static class JournalConfig
{
    public static Config For(string provider, string connectionString)
    {
        var common = $$"""
            provider-name = "{{provider}}"
            connection-string = {{Hocon.Quote(connectionString)}}
            auto-initialize = false
            circuit-breaker.call-timeout = 120s
            circuit-breaker.reset-timeout = 2s
            """;
        var settings = $$"""
            akka.persistence {
              journal.plugin = "akka.persistence.journal.sql"
              journal.sql {
                {{common}}
                tag-write-mode = Csv
                replay-filter.mode = off
                recovery-event-timeout = 120s
              }
              snapshot-store.plugin = "akka.persistence.snapshot-store.sql"
              snapshot-store.sql {
                {{common}}
                snapshot-is-optional = true
              }
            }
            """;
        return ConfigurationFactory.ParseString(settings).WithFallback(SqlPersistence.DefaultConfiguration);
    }
}
