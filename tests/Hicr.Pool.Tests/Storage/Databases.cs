using Hicr.Pool.Tests.Rigs;
using Hicr.Testing;

namespace Hicr.Pool.Tests.Storage;

/// <summary>The suite on a file, which also promises that deleted bytes leave it.</summary>
public sealed class SqliteJournalTests : JournalSuite
{
    private readonly Scratch scratch = new();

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
