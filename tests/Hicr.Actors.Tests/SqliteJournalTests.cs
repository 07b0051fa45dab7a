using Hicr.Seed.Journal;
using Hicr.Testing;
using Microsoft.Data.Sqlite;

namespace Hicr.Actors.Tests;

/// <summary>A folder may be on a network drive, where SQLite's write-ahead log is not safe.</summary>
public sealed class SqliteJournalTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_new_journal_has_no_write_ahead_log()
    {
        new SqliteJournal(scratch["journal.db"]).Create();
        using var connection = Open("journal.db");
        Assert.Equal("delete", Run(connection, "PRAGMA journal_mode"));
    }

    [Fact]
    public void The_log_that_a_killed_earlier_version_left_is_taken_into_the_journal()
    {
        new SqliteJournal(scratch["running.db"]).Create();
        using (var running = Open("running.db"))
        {
            Run(running, "PRAGMA journal_mode = WAL");
            Run(running, "INSERT INTO journal VALUES (1, 0, 'job', 1, 0, NULL, x'2a', NULL, NULL, NULL)");

            // While the connection is open, the row is in the log alone.
            File.Copy(scratch["running.db"], scratch["journal.db"]);
            File.Copy(scratch["running.db-wal"], scratch["journal.db-wal"]);
        }

        var journal = new SqliteJournal(scratch["journal.db"]);
        journal.Verify();
        journal.Close();

        Assert.Equal([scratch["journal.db"]], Directory.GetFiles(scratch[""], "journal*"));
        using var connection = Open("journal.db");
        Assert.Equal("delete", Run(connection, "PRAGMA journal_mode"));
        Assert.Equal("2A", Run(connection, "SELECT hex(message) FROM journal"));
    }

    private static object? Run(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    private SqliteConnection Open(string file)
    {
        var connection = new SqliteConnection($"Data Source={scratch[file]};Pooling=false");
        connection.Open();
        return connection;
    }
}
