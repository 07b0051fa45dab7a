using System.Data.Common;
using System.Runtime.CompilerServices;
using Akka.Configuration;
using Hicr.Engine;
using Hicr.Seed.Migrations;

namespace Hicr.Seed.Storage;

/// <summary>All that a pool must not lose: groups, tokens, jobs, their cohorts and their journals.</summary>
internal abstract class PoolDatabase : IDisposable
{
    /// <summary>
    /// Raised whenever an older hicr would misread the tables. Every earlier format is migrated when a seed starts.
    /// </summary>
    public const int Format = 3;

    /// <summary>The group of the admin, and of everybody in an insecure pool.</summary>
    public const string DefaultGroup = "default";

    /// <summary>Makes this an actor system's journal and snapshot store.</summary>
    public abstract Config JournalConfig { get; }

    protected abstract ColumnTypes Types { get; }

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

    /// <summary>Ends the sessions of seeds that have frozen with a lock, where the database would not.</summary>
    public virtual Task EvictStalledAsync() => Task.CompletedTask;

    public abstract void Dispose();

    protected abstract Task<DbConnection> ConnectAsync();

    protected abstract Task<List<string>> LockAndListTablesAsync(Sql sql);

    /// <summary>Lets one transaction take as long as it needs.</summary>
    protected virtual Task LiftTimeoutsAsync(Sql sql) => Task.CompletedTask;

    /// <returns>The format that the database had.</returns>
    private async Task<long> PrepareAsync(Sql sql)
    {
        var tables = await LockAndListTablesAsync(sql);
        if (tables.Count == 0)
        {
            await sql.ExecuteAsync(FormattableStringFactory.Create(PoolSchema.CreateStatements(Types)));
            await sql.ExecuteAsync($"INSERT INTO hicr_pool VALUES ({PoolSchema.Format})");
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
            // This one works through every finished job, and computes between its statements.
            await LiftTimeoutsAsync(sql);
            await Format1Migration.RunAsync(sql);
            await sql.ExecuteAsync($"UPDATE hicr_pool SET format = 2");
        }
        if (format <= 2)
        {
            await Format2Migration.RunAsync(sql);
            await sql.ExecuteAsync($"UPDATE hicr_pool SET format = 3");
        }
        return format;
    }
}
