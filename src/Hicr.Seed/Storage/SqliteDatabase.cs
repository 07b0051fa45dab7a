using System.Data.Common;
using System.Net;
using Akka.Configuration;
using Hicr.Engine;
using Microsoft.Data.Sqlite;

namespace Hicr.Seed.Storage;

/// <summary>The database of a pool with one seed: a file that only its owner can read.</summary>
internal sealed class SqliteDatabase(string path) : PoolDatabase
{
    private const int ScrubAttempts = 100;
    private static readonly TimeSpan ScrubPause = TimeSpan.FromMilliseconds(50);

    private readonly string connectionString = new SqliteConnectionStringBuilder
    {
        DataSource = Path.GetFullPath(path),
        ForeignKeys = true,
    }.ToString();

    /// <summary>Held open for as long as the seed runs, which keeps other seeds out.</summary>
    private FileStream? lockFile;

    public override Config JournalConfig => Journal.JournalConfig.For(LinqToDB.ProviderName.SQLiteMS, connectionString);

    protected override ColumnTypes Types => new("INTEGER", "BIT", "BLOB");

    public override async Task PrepareAsync()
    {
        try
        {
            lockFile = OpenPrivately(path + ".lock");

            // SQLite would create the file with the default permissions, which may let others read it.
            if (!File.Exists(path))
                await OpenPrivately(path).DisposeAsync();
            await base.PrepareAsync();
            await ReadAsync(sql => sql.ExecuteAsync($"PRAGMA journal_mode = WAL"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw new InputException(
                $"Cannot use '{path}' as the pool's database, which only one seed may do at a time: {error.Message}",
                error
            );
        }
    }

    /// <exception cref="RefusalException">A reader has kept the log in use throughout.</exception>
    public override async Task ScrubAsync()
    {
        for (var attempt = 0; attempt < ScrubAttempts; attempt++)
        {
            // The first column is 1 if somebody still reads the log, which then keeps its contents.
            var isBusy = await ReadAsync(sql => sql.NumberAsync($"PRAGMA wal_checkpoint(TRUNCATE)")) != 0;
            if (!isBusy)
                return;
            await Task.Delay(ScrubPause);
        }

        throw new RefusalException(
            HttpStatusCode.Conflict,
            "The job is deleted, but something keeps reading the pool's database. "
                + "Until the next deletion, the job's bytes may stay in the database's write-ahead log."
        );
    }

    public override void Dispose()
    {
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
        lockFile?.Dispose();
    }

    protected override async Task<DbConnection> ConnectAsync()
    {
        var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        await new Sql(connection, null).ExecuteAsync($"PRAGMA secure_delete = ON");
        return connection;
    }

    protected override Task<List<string>> LockAndListTablesAsync(Sql sql) =>
        sql.ListAsync($"SELECT name FROM sqlite_master WHERE type = 'table'", row => row.GetString(0));

    private static FileStream OpenPrivately(string file)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.OpenOrCreate,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new FileStream(file, options);
    }
}
