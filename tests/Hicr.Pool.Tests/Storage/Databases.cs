using Hicr.Pool.Tests.Rigs;
using Hicr.Testing;

namespace Hicr.Pool.Tests.Storage;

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
            await (server = new PostgresServer()).CreateAsync("tester", "secret", []);
        await server.AddDatabaseAsync("tester", "secret", $"pool{++databases}");
        return $"postgres://tester:secret@127.0.0.1:{server.Port}/pool{databases}";
    }

    public ValueTask DisposeAsync() => server?.DisposeAsync() ?? ValueTask.CompletedTask;
}
