using System.Collections.Immutable;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Journal;
using Akka.Serialization;
using Hicr.Messages;
using Microsoft.Data.Sqlite;

namespace Hicr.Seed.Journal;

/// <summary>
/// Akka's access to a <see cref="SqliteJournal"/>. It keeps the rows of Akka's own SQL plugin, which a pool uses. That
/// one compiles its queries when it starts, which takes longer than a small analysis.
/// </summary>
/// <remarks>SQLite has no asynchronous calls, so each method is done by the time it returns.</remarks>
internal sealed class SqliteJournalPlugin(Config config) : AsyncWriteJournal
{
    private readonly string connectionString = config.GetString("connection-string");
    private readonly Serialization serialization = Context.System.Serialization;
    private readonly string writer = Guid.NewGuid().ToString("N");

    /// <summary>Makes this an actor system's journal.</summary>
    public static Config For(string connectionString) =>
        ConfigurationFactory.ParseString(
            $$"""
            akka.persistence {
              snapshot-store.plugin = "akka.persistence.no-snapshot-store"
              journal.plugin = "akka.persistence.journal.sqlite"
              journal.sqlite {
                class = "Hicr.Seed.Journal.SqliteJournalPlugin, Hicr.Seed"
                connection-string = {{Hocon.Quote(connectionString)}}
                circuit-breaker.call-timeout = 120s
                replay-filter.mode = off
                recovery-event-timeout = 120s
              }
            }
            """
        );

    public override Task<long> ReadHighestSequenceNrAsync(
        string persistenceId,
        long fromSequenceNr,
        CancellationToken cancellationToken
    )
    {
        const string Sql = "SELECT coalesce(max(sequence_number), 0) FROM journal WHERE persistence_id = $id";
        using var connection = Open();
        using var query = new SqliteCommand(Sql, connection);
        query.Parameters.AddWithValue("id", persistenceId);
        return Task.FromResult((long)query.ExecuteScalar()!);
    }

    public override Task ReplayMessagesAsync(
        IActorContext context,
        string persistenceId,
        long fromSequenceNr,
        long toSequenceNr,
        long max,
        Action<IPersistentRepresentation> recoveryCallback
    ) =>
        // Akka expects a failure in the task, and would leave the aggregator waiting if it were thrown.
        Task.Run(() => Replay(persistenceId, fromSequenceNr, toSequenceNr, max, recoveryCallback));

    protected override Task<IImmutableList<Exception>?> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages,
        CancellationToken cancellationToken
    )
    {
        using var connection = Open();
        using var transaction = connection.BeginTransaction();
        foreach (var entry in messages.SelectMany(write => (IEnumerable<IPersistentRepresentation>)write.Payload))
            Insert(entry, transaction);
        transaction.Commit();

        // Null says that no event was rejected.
        return Task.FromResult<IImmutableList<Exception>?>(null);
    }

    protected override Task DeleteMessagesToAsync(
        string persistenceId,
        long toSequenceNr,
        CancellationToken cancellationToken
    ) => throw new NotSupportedException("A folder's journal keeps every event.");

    private void Replay(string persistenceId, long from, long to, long max, Action<IPersistentRepresentation> recover)
    {
        const string Sql = """
            SELECT sequence_number, message, identifier, manifest FROM journal
            WHERE persistence_id = $id AND sequence_number BETWEEN $from AND $to AND NOT deleted
            ORDER BY sequence_number LIMIT $max
            """;
        using var connection = Open();
        using var query = new SqliteCommand(Sql, connection);
        query.Parameters.AddWithValue("id", persistenceId);
        query.Parameters.AddWithValue("from", from);
        query.Parameters.AddWithValue("to", to);
        query.Parameters.AddWithValue("max", max);
        using var rows = query.ExecuteReader();
        while (rows.Read())
        {
            var payload = serialization.Deserialize(
                (byte[])rows["message"],
                (int)(long)rows["identifier"],
                (string)rows["manifest"]
            );
            recover(new Persistent(payload, (long)rows["sequence_number"], persistenceId));
        }
    }

    private void Insert(IPersistentRepresentation entry, SqliteTransaction transaction)
    {
        const string Sql = """
            INSERT INTO journal
              (deleted, persistence_id, sequence_number, created, tags, message, manifest, identifier, writer_uuid)
            VALUES (0, $id, $number, $created, '', $message, $manifest, $serializer, $writer)
            """;
        var serializer = serialization.FindSerializerFor(entry.Payload);
        using var insert = new SqliteCommand(Sql, transaction.Connection, transaction);
        insert.Parameters.AddWithValue("id", entry.PersistenceId);
        insert.Parameters.AddWithValue("number", entry.SequenceNr);
        insert.Parameters.AddWithValue("created", DateTime.UtcNow.Ticks);
        insert.Parameters.AddWithValue("message", serializer.ToBinary(entry.Payload));
        insert.Parameters.AddWithValue("manifest", Serialization.ManifestFor(serializer, entry.Payload));
        insert.Parameters.AddWithValue("serializer", serializer.Identifier);
        insert.Parameters.AddWithValue("writer", writer);
        insert.ExecuteNonQuery();
    }

    private SqliteConnection Open()
    {
        var connection = new SqliteConnection(connectionString);
        connection.Open();
        return connection;
    }
}
