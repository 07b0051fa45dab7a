using System.Data.Common;
using System.Runtime.CompilerServices;
using Akka.Configuration;
using Hicr.Engine;
using Hicr.Seed.Migrations;

namespace Hicr.Seed.Storage;

/// <summary>All that a pool must not lose: groups, tokens, jobs, their cohorts and their journals.</summary>
internal abstract class PoolDatabase : IDisposable
{
    /// <summary>Raised whenever an older hicr would misread the tables. Every earlier format is migrated when a seed starts.</summary>
    public const int Format = 2;

    /// <summary>The group of the admin, and of everybody in an insecure pool.</summary>
    public const string DefaultGroup = "default";

    /// <summary>Makes this an actor system's journal and snapshot store.</summary>
    public abstract Config JournalConfig { get; }

    /// <summary>The types of a numbering key, of a flag and of bytes.</summary>
    protected abstract (string Serial, string Flag, string Bytes) Types { get; }

    public static PoolDatabase At(string location) =>
        location.Contains("://", StringComparison.Ordinal)
            ? new PostgresDatabase(location)
            : new SqliteDatabase(location);

    /// <summary>Makes the tables if there are none, or migrates them. Several seeds may do so at once.</summary>
    /// <exception cref="InputException">The database is somebody else's, or has a newer format.</exception>
    public virtual Task PrepareAsync() => WriteAsync(PrepareAsync);

    public async Task<T> ReadAsync<T>(Func<Sql, Task<T>> read)
    {
        await using var connection = await ConnectAsync();
        return await read(new Sql(connection, null));
    }

    /// <summary>All or nothing, and on the disk once it returns.</summary>
    public async Task<T> WriteAsync<T>(Func<Sql, Task<T>> write)
    {
        await using var connection = await ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        var outcome = await write(new Sql(connection, transaction));
        await transaction.CommitAsync();
        return outcome;
    }

    /// <summary>Clears what was deleted out of the database's files, as far as a client can.</summary>
    public virtual Task ScrubAsync() => Task.CompletedTask;

    public abstract void Dispose();

    protected abstract Task<DbConnection> ConnectAsync();

    protected abstract Task<List<string>> LockAndListTablesAsync(Sql sql);

    /// <returns>The format that the database had.</returns>
    private async Task<long> PrepareAsync(Sql sql)
    {
        var tables = await LockAndListTablesAsync(sql);
        if (tables.Count == 0)
        {
            await sql.ExecuteAsync(FormattableStringFactory.Create(Schema()));
            await sql.ExecuteAsync($"INSERT INTO hicr_pool VALUES ({Format})");
            await GroupStore.InsertAsync(sql, new Group(DefaultGroup));
        }
        else if (!tables.Contains("hicr_pool"))
        {
            throw new InputException(
                "The database holds tables that are not a pool's. Give the pool an empty database of its own."
            );
        }

        var format = await sql.NumberAsync($"SELECT format FROM hicr_pool");
        if (format > Format)
        {
            throw new InputException(
                $"The database has format {format}, and this version reads formats up to {Format}: "
                    + "it needs a newer hicr."
            );
        }

        if (format == 1)
        {
            await Format1Migration.RunAsync(sql);
            await sql.ExecuteAsync($"UPDATE hicr_pool SET format = 2");
        }
        return format;
    }

    // The last two tables are Akka's. Their foreign keys see to it that a finished or deleted job leaves nothing
    // there, even with a write in flight.
    private string Schema() =>
        $"""
            CREATE TABLE hicr_pool (format INTEGER NOT NULL);
            CREATE TABLE groups (
                name TEXT PRIMARY KEY, weight DOUBLE PRECISION NOT NULL, max_threads INTEGER NOT NULL, max_jobs INTEGER NOT NULL,
                max_storage_mb INTEGER NOT NULL);
            CREATE TABLE tokens (hash TEXT PRIMARY KEY, id TEXT NOT NULL, group_name TEXT NOT NULL REFERENCES groups ON DELETE CASCADE);
            CREATE TABLE jobs (
                id TEXT PRIMARY KEY, group_name TEXT NOT NULL REFERENCES groups, fingerprint TEXT NOT NULL,
                context TEXT NOT NULL, cohort_hash TEXT NOT NULL, description {Types.Bytes} NOT NULL, name TEXT NOT NULL, state TEXT NOT NULL,
                reason TEXT NOT NULL, submitted BIGINT NOT NULL, ended BIGINT, items INTEGER NOT NULL, bytes BIGINT NOT NULL,
                UNIQUE (group_name, fingerprint));
            CREATE INDEX jobs_by_state ON jobs (state);
            CREATE INDEX jobs_by_cohort ON jobs (cohort_hash);
            CREATE TABLE chunks (
                job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE, part TEXT NOT NULL, number INTEGER NOT NULL, count INTEGER NOT NULL,
                data {Types.Bytes} NOT NULL, PRIMARY KEY (job, part, number));
            CREATE TABLE open_journals (persistence_id TEXT PRIMARY KEY, job TEXT NOT NULL UNIQUE REFERENCES jobs ON DELETE CASCADE);
            CREATE TABLE journal (
                ordering {Types.Serial} PRIMARY KEY, deleted {Types.Flag} NOT NULL,
                persistence_id TEXT NOT NULL REFERENCES open_journals ON DELETE CASCADE, sequence_number BIGINT NOT NULL,
                created BIGINT NOT NULL, tags TEXT, message {Types.Bytes} NOT NULL, manifest TEXT, identifier INTEGER, writer_uuid TEXT,
                UNIQUE (persistence_id, sequence_number));
            CREATE TABLE snapshot (
                persistence_id TEXT NOT NULL REFERENCES open_journals ON DELETE CASCADE, sequence_number BIGINT NOT NULL,
                created BIGINT NOT NULL, snapshot {Types.Bytes}, manifest TEXT, serializer_id INTEGER, PRIMARY KEY (persistence_id, sequence_number));
            """;
}
