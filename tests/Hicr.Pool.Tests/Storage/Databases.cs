using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Storage;
using Hicr.Testing;
using Microsoft.Data.Sqlite;

namespace Hicr.Pool.Tests.Storage;

/// <summary>The suite on a file, which also promises that deleted bytes leave it.</summary>
public sealed class SqliteJournalTests : JournalSuite
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task Scrubbing_waits_for_a_reader_and_says_so_if_it_stays()
    {
        using var reader = new SqliteConnection($"Data Source={scratch["pool.db"]};Pooling=false");
        await reader.OpenAsync();
        using var query = new SqliteCommand("SELECT name FROM sqlite_master", reader);
        await using (var rows = await query.ExecuteReaderAsync())
        {
            await rows.ReadAsync();
            await Database.WriteAsync(sql => sql.ExecuteAsync($"UPDATE hicr_pool SET format = 0"));
            var refusal = await Assert.ThrowsAsync<RefusalException>(Database.ScrubAsync);
            Assert.Contains("write-ahead log", refusal.Message);
        }

        await Database.ScrubAsync();
        Assert.Equal(0, new FileInfo(scratch["pool.db-wal"]).Length);
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        scratch.Dispose();
    }

    private protected override Task<string> CreateAsync() => Task.FromResult(scratch["pool.db"]);

    private protected override void AssertGone(byte[] bytes)
    {
        Database.Dispose();
        Assert.All(Directory.GetFiles(scratch[""]), file =>
            Assert.Equal(-1, File.ReadAllBytes(file).AsSpan().IndexOf(bytes))
        );
    }
}

/// <summary>The suite on a real PostgreSQL.</summary>
public sealed class PostgresJournalTests(SharedPostgres postgres) : JournalSuite, IClassFixture<SharedPostgres>
{
    private protected override Task<string> CreateAsync() => postgres.AddDatabaseAsync();
}

/// <summary>One server for the suite, with a new database for each test.</summary>
public sealed class SharedPostgres : IAsyncDisposable
{
    private PostgresServer? server;
    private int databases;

    public async Task<string> AddDatabaseAsync()
    {
        if (server is null)
        {
            server = new PostgresServer();
            await server.CreateAsync("tester", "secret", []);
        }

        databases++;
        var name = $"pool{databases}";
        await server.AddDatabaseAsync("tester", "secret", name);
        return $"postgres://tester:secret@127.0.0.1:{server.Port}/{name}";
    }

    public ValueTask DisposeAsync() => server?.DisposeAsync() ?? ValueTask.CompletedTask;
}
