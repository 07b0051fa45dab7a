using System.Net;
using Hicr.Pool.Tests.Rigs;
using Hicr.Pool.Tests.Storage;
using Hicr.Seed.Storage;
using Npgsql;

namespace Hicr.Pool.Tests.Health;

/// <summary>A seed that stands still with a lock on a real PostgreSQL.</summary>
public sealed class FrozenTransactionTests(SharedPostgres postgres) : IClassFixture<SharedPostgres>
{
    private const string Team = PoolDatabase.DefaultGroup;
    private const int OneSecond = 1;

    [Fact]
    public async Task A_lock_is_lost_between_two_statements()
    {
        var url = await CreateAsync();
        using var frozen = new PostgresDatabase(url, OneSecond);
        var locked = new TaskCompletionSource();
        var woken = new TaskCompletionSource<int>();
        var transaction = frozen.WriteAsync(async sql =>
        {
            await GroupStore.LockAsync(sql, Team);
            locked.SetResult();
            return await woken.Task;
        });
        await Task.WhenAny(locked.Task, transaction);

        await UntilLockIsFreeAsync(url, meanwhile: _ => Task.CompletedTask);
        woken.SetResult(0);
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => transaction);
    }

    [Fact]
    public async Task A_lock_is_lost_in_the_middle_of_a_statement()
    {
        var url = await CreateAsync();
        var port = new Uri(url).Port;
        using var relay = new Relay(port, mostBytes: 200_000);

        // This seed waits for ever, as a frozen one does.
        using var frozen = new PostgresDatabase(url.Replace($":{port}/", $":{relay.Port}/"), stallSeconds: 3600);
        var transaction = frozen.WriteAsync(async sql =>
        {
            await GroupStore.LockAsync(sql, Team);
            return await sql.NumberAsync($"SELECT length({new byte[400_000]})");
        });
        await relay.Frozen.WaitAsync(Tools.Patience);

        using var other = new PostgresDatabase(url, OneSecond);
        var refusal = await Assert.ThrowsAsync<PostgresException>(() => LockAsync(other));
        Assert.Equal(PostgresErrorCodes.LockNotAvailable, refusal.SqlState);
        await UntilLockIsFreeAsync(url, meanwhile: database => database.EvictStalledAsync());
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => transaction);
    }

    [Fact]
    public async Task A_seed_is_not_ready_while_its_coordinator_can_start_no_job()
    {
        var url = await CreateAsync();
        using var pool = new OneMachine(url);
        await pool.StartSeedAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await UntilReadinessAsync(HttpStatusCode.OK);

        using var stranger = new PostgresDatabase(url, stallSeconds: 3600);
        await stranger.WriteAsync(async sql =>
        {
            await sql.ExecuteAsync($"LOCK TABLE jobs");
            await UntilReadinessAsync(HttpStatusCode.ServiceUnavailable);
            return 0;
        });
        await UntilReadinessAsync(HttpStatusCode.OK);

        Task UntilReadinessAsync(HttpStatusCode status) =>
            Tools.UntilAsync(
                $"/readyz gives {status}",
                async () => (await http.GetAsync($"{pool.Url}/readyz")).StatusCode == status,
                () => pool.Seed.Log
            );
    }

    private static Task<Group> LockAsync(PoolDatabase database) =>
        database.WriteAsync(sql => GroupStore.LockAsync(sql, Team));

    private static async Task UntilLockIsFreeAsync(string url, Func<PoolDatabase, Task> meanwhile)
    {
        using var database = new PostgresDatabase(url, OneSecond);
        await Tools.UntilAsync("the lock is free", async () =>
        {
            try
            {
                await meanwhile(database);
                await LockAsync(database);
                return true;
            }
            catch (NpgsqlException)
            {
                return false;
            }
        });
    }

    private async Task<string> CreateAsync()
    {
        var url = await postgres.AddDatabaseAsync();
        using var database = PoolDatabase.At(url);
        await database.PrepareAsync();
        return url;
    }
}
