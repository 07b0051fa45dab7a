using System.Diagnostics;
using System.Net;
using Hicr.Pool.Tests.Rigs;

namespace Hicr.Pool.Tests;

/// <summary>
/// Faults in mid-sweep, on the pool of the manifests. No work may be lost, nothing that was stored may be repeated, and
/// a client that waits throughout must end with the local run's bytes.
/// </summary>
/// <remarks>
/// Two jobs make sure that a fault finds work in progress, however fast the machine. An endless one keeps every node
/// busy. Its group has a million times the weight of the client's, so the client's small job gets its first turn and
/// then stands still until the test deletes the endless one.
/// </remarks>
public sealed class FailureTests(ManifestPool pool, ITestOutputHelper report)
    : IClassFixture<ManifestPool>,
        IAsyncDisposable
{
    private const int SmallSeed = 7;
    private const string TookOver = "now holds the coordinator";
    private static readonly string SmallGrid = $"--classes 2 --knots 3 --baseline even --seed {SmallSeed}";

    private User endlessOwner = null!;
    private ObservedJob endless = null!;
    private string? endlessId;
    private DateTimeOffset faultTime;

    /// <summary>After a failed test, the endless job would hold up the next test's.</summary>
    public async ValueTask DisposeAsync()
    {
        if (endlessId is not null)
            await endlessOwner.RunAsync(["jobs", "delete", endlessId]);
    }

    [Fact]
    public async Task The_manifests_probes_pass()
    {
        await pool.ReadyAsync(nodes: 2);
        using var http = pool.Http(token: null);
        foreach (var probe in pool.Probes)
            await pool.UntilAsync($"{probe} passes", () => PassesAsync(probe));

        async Task<bool> PassesAsync(string probe) => (await http.GetAsync(probe)).StatusCode == HttpStatusCode.OK;
    }

    [Fact]
    public Task A_node_is_added() => SurviveAsync(nodes: 1, AddNodeAsync);

    [Fact]
    public Task A_node_is_killed() => SurviveAsync(nodes: 2, KillNodeAsync);

    [Fact]
    public Task A_node_is_frozen_past_its_lease_and_then_woken() => SurviveAsync(nodes: 2, FreezeAndWakeNodeAsync);

    [Fact]
    public Task The_seed_that_holds_the_coordinator_is_killed() => SurviveAsync(nodes: 2, KillCoordinatorAsync);

    [Fact]
    public Task Every_process_is_killed_and_restarted() => SurviveAsync(nodes: 1, RestartEverythingAsync);

    [Fact]
    public Task PostgreSQL_is_restarted() => SurviveAsync(nodes: 2, RestartDatabaseAsync);

    private async Task AddNodeAsync()
    {
        await pool.ReadyAsync(nodes: 2);
        await pool.UntilAsync("the new node helps", () => endless.HasRunOn(pool.Nodes[1]));
    }

    private async Task KillNodeAsync()
    {
        pool.Nodes[1].Kill();
        await UntilItemsGoOutAgainAsync();
    }

    private async Task FreezeAndWakeNodeAsync()
    {
        pool.Nodes[1].Process!.Signal("STOP");
        await UntilItemsGoOutAgainAsync();
        pool.Nodes[1].Process!.Signal("CONT");
        await pool.ReadyAsync(nodes: 2);
    }

    private async Task KillCoordinatorAsync()
    {
        var holder = pool.Seeds.MaxBy(seed => seed.Times(TookOver).LastOrDefault())!;
        holder.Kill();
        var clock = Stopwatch.StartNew();

        // Items that nodes had in hand do not count: only what a new coordinator has stored.
        await UntilSeedLogsAsync(TookOver);
        var storedBefore = (await endless.KeysStoredAsync()).Count;
        await pool.UntilAsync("work flows again", async () => (await endless.KeysStoredAsync()).Count > storedBefore);
        report.WriteLine($"Work flowed again after {clock.Elapsed.TotalSeconds:0.0} s.");
    }

    private async Task RestartEverythingAsync()
    {
        foreach (var member in pool.Members)
            member.Kill();
        await pool.CrashDatabaseAsync();

        // Two seeds come first. They have to wait for their database, and to do without the first seed.
        foreach (var seed in pool.Seeds.Skip(1))
            seed.Start();
        pool.Nodes[0].Start();
        await UntilSeedLogsAsync("The database cannot be used");
        await pool.Postgres.StartAsync();
        await UntilSeedLogsAsync(TookOver);
        await pool.ReadyAsync(nodes: 1);
    }

    private async Task RestartDatabaseAsync()
    {
        await pool.CrashDatabaseAsync();
        await UntilSeedLogsAsync("The journal of the job");
        await pool.Postgres.StartAsync();
    }

    /// <summary>The jobs are the same each time, in new groups so that they inherit no results.</summary>
    private async Task SurviveAsync(int nodes, Func<Task> fault)
    {
        await pool.ReadyAsync(nodes);
        var expected = await LocalResultAsync();
        await OccupyAsync(nodes);

        var user = await pool.AddGroupAsync("--weight", "0.001");
        var group = (await user.GroupAsync()).Group.Name;
        var small = new ObservedJob(pool, group, SmallSeed);
        var client = user.DoAsync(pool.Fit(group, SmallGrid));
        await pool.UntilAsync("it has begun", async () => client.IsCompleted || await small.HasStoredResultsAsync());
        Assert.False(client.IsCompleted, client.Exception?.Message);

        var smallStored = await small.KeysStoredAsync();
        var endlessStored = await endless.KeysStoredAsync();
        faultTime = DateTimeOffset.UtcNow;
        await fault();

        await UntilInterruptedItemsAreStoredAsync();
        await endlessOwner.DoAsync("jobs", "delete", endlessId!);
        await pool.UntilAsync("the client ends", () => client.IsCompleted);
        await client;

        Assert.Equal(expected, await File.ReadAllBytesAsync(pool.Scratch[$"{group}/result.json"]));
        await pool.UntilAsync("the logs show the later work", () => small.KeysStartedAfter(faultTime).Count > 0);
        Assert.Empty(small.KeysStartedAfter(faultTime).Intersect(smallStored));
        Assert.Empty(endless.KeysStartedAfter(faultTime).Intersect(endlessStored));
    }

    private async Task<byte[]> LocalResultAsync()
    {
        var path = pool.Scratch["local/result.json"];
        if (!File.Exists(path))
            await pool.Admin.DoAsync(pool.Fit("local", SmallGrid, isLocal: true));
        return await File.ReadAllBytesAsync(path);
    }

    /// <summary>Submits the endless job, and waits until it runs on every node and has stored results.</summary>
    private async Task OccupyAsync(int nodes)
    {
        endlessOwner = await pool.AddGroupAsync("--weight", "1000");
        var group = (await endlessOwner.GroupAsync()).Group.Name;
        endless = new ObservedJob(pool, group, Rig.EndlessSeed);
        endlessId = await pool.SubmitEndlessAsync(endlessOwner);
        await pool.UntilAsync("every node has work", () => pool.Nodes.Take(nodes).All(endless.HasRunOn));
        await pool.UntilAsync("results are stored", endless.HasStoredResultsAsync);
    }

    private Task UntilInterruptedItemsAreStoredAsync()
    {
        var started = endless.KeysStartedBefore(faultTime);
        return pool.UntilAsync("no item is lost", async () => (await endless.KeysStoredAsync()).IsSupersetOf(started));
    }

    private Task UntilItemsGoOutAgainAsync() =>
        pool.UntilAsync("the node's items go out again", async () => (await endlessOwner.GroupAsync()).Retries > 0);

    private Task UntilSeedLogsAsync(string text) =>
        pool.UntilAsync($"a seed logs '{text}'", () =>
            pool.Seeds.SelectMany(seed => seed.Times(text)).Any(time => time > faultTime)
        );
}
