using System.Buffers.Binary;
using Akka.Configuration;
using Hicr.Messages;
using Microsoft.Data.Sqlite;

namespace Hicr.Seed.Journal;

/// <summary>A journal in one SQLite file. The caller sees to it that no other process uses the file.</summary>
/// <remarks>
/// It keeps SQLite's default rollback mode. A write-ahead log needs shared memory, which network drives do not give.
/// </remarks>
internal sealed class SqliteJournal(string path)
{
    /// <summary>"hicr" in ASCII, in the place that SQLite's header keeps for the owner of a file.</summary>
    private const int ApplicationId = 0x68696372;

    // The layout of SQLite's file header.
    private const int HeaderLength = 100;
    private const int UserVersionOffset = 60;
    private const int ApplicationIdOffset = 68;

    /// <summary>The default table of Akka's SQL plugin, made here so that a journal never exists without it.</summary>
    private const string Schema = """
        CREATE TABLE journal (
            ordering INTEGER PRIMARY KEY,
            deleted BIT NOT NULL,
            persistence_id TEXT NOT NULL,
            sequence_number BIGINT NOT NULL,
            created BIGINT NOT NULL,
            tags TEXT,
            message BLOB NOT NULL,
            manifest TEXT,
            identifier INTEGER,
            writer_uuid TEXT,
            UNIQUE (persistence_id, sequence_number));
        """;

    public string Path { get; } = System.IO.Path.GetFullPath(path);

    /// <summary>Makes this an actor system's journal. The file is untouched until a persistent actor starts.</summary>
    public Config Config => SqliteJournalPlugin.For(ConnectionString(Path, pooled: true));

    /// <summary>Puts an empty journal in the place of any other. It appears whole or not at all.</summary>
    public void Create()
    {
        var draft = Path + ".new";
        File.Delete(draft);
        try
        {
            Execute(
                draft,
                $"""
                PRAGMA journal_mode = MEMORY;
                BEGIN;
                PRAGMA application_id = {ApplicationId};
                PRAGMA user_version = {JournalFormat.Current};
                {Schema}
                COMMIT;
                """
            );

            // SQLite would apply an old journal's log to the new one.
            foreach (var suffix in (string[])["", "-wal", "-shm", "-journal"])
                File.Delete(Path + suffix);
            File.Move(draft, Path);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <exception cref="InvalidDataException">The file is not a journal, is damaged or has a newer format.</exception>
    public void Verify()
    {
        VerifyHeader();

        using var connection = new SqliteConnection(ConnectionString(Path, pooled: true));
        connection.Open();
        using var check = new SqliteCommand("PRAGMA integrity_check(1)", connection);
        if (check.ExecuteScalar() is not "ok")
            throw new InvalidDataException("It is damaged: it fails SQLite's integrity check.");

        // A journal from before version 0.4 has a write-ahead log, which this folds into the file.
        using var leaveLog = new SqliteCommand("PRAGMA journal_mode = DELETE", connection);
        leaveLog.ExecuteScalar();
    }

    /// <summary>Closes the idle connections, so that the file can be moved or deleted.</summary>
    public void Close()
    {
        using var connection = new SqliteConnection(ConnectionString(Path, pooled: true));
        SqliteConnection.ClearPool(connection);
    }

    /// <summary>Reads the file directly, because SQLite may write to a database merely by opening it.</summary>
    private void VerifyHeader()
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        using (var file = File.OpenRead(Path))
            file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);

        var isSqlite = header.StartsWith("SQLite format 3\0"u8);
        var applicationId = BinaryPrimitives.ReadInt32BigEndian(header[ApplicationIdOffset..]);
        if (!isSqlite || applicationId != ApplicationId)
            throw new InvalidDataException("It is damaged, or was not written by hicr.");

        var format = BinaryPrimitives.ReadUInt32BigEndian(header[UserVersionOffset..]);
        JournalFormat.RefuseNewer(format);
    }

    private static void Execute(string file, string sql)
    {
        using var connection = new SqliteConnection(ConnectionString(file, pooled: false));
        connection.Open();
        using var command = new SqliteCommand(sql, connection);

        // ExecuteNonQuery would hide the errors of statements after one that returns a row, as a PRAGMA may.
        using var reader = command.ExecuteReader();
        while (reader.Read() || reader.NextResult()) { }
    }

    private static string ConnectionString(string file, bool pooled) =>
        new SqliteConnectionStringBuilder { DataSource = file, Pooling = pooled }.ToString();
}
