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
    [Fact]
    public async Task A_job_whose_row_is_locked_says_why_it_waits_and_holds_up_no_other()
    {
        var locked = await SubmitAsync(Small);

        // This transaction is what a coordinator leaves behind if it freezes while it stores the job's ending.
        await Database.WriteAsync(async sql =>
        {
            await sql.ExecuteAsync($"SET LOCAL idle_in_transaction_session_timeout = 0");
            await sql.ExecuteAsync($"UPDATE jobs SET items = 0 WHERE id = {locked}");
            var keeper = Start();
            await Tools.UntilAsync("the ending waits for the lock", IsLockAwaitedAsync);

            var other = await SubmitAsync(Small with { Seed = 2 });
            Assert.Equal(JobState.Finished, (await EndedAsync(other)).State);
            await Tools.UntilAsync("the job says why it waits", async () =>
            {
                var status = await StatusAsync(keeper);
                return status.Jobs.Single(job => job.Job == locked).WaitsFor.Contains("the database has yet to store");
            });
            return true;
        });

        await AssertFinishesAsync(locked);

        async Task<bool> IsLockAwaitedAsync() =>
            await Database.ReadAsync(sql => sql.NumberAsync($"SELECT COUNT(*) FROM pg_locks WHERE NOT granted")) > 0;
    }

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
