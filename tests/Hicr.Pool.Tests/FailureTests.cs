using System.Diagnostics;
using System.Net;
using Hicr.Messages;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;

namespace Hicr.Pool.Tests;

/// <summary>Faults in mid-sweep, on the pool of the manifests. Each must end with the local run's bytes, and repeat nothing that was stored.</summary>
public sealed class FailureTests(ManifestPool pool, ITestOutputHelper report) : IClassFixture<ManifestPool>
{
    private const int Seed = 7;

    /// <summary>Its first stage takes some seven seconds of a core, and a fault strikes in the first of them.</summary>
    private const string Grid = "--classes 2-3 --knots 3 --baseline even --restarts 150 --seed 7";

    /// <summary>When the fault struck. Every item in <see cref="stored"/> was in the journal by then.</summary>
    private DateTimeOffset struck;
    private HashSet<string> stored = [];
    private string group = "";

    [Fact]
    public async Task The_manifests_probes_pass()
    {
        await pool.ReadyAsync(nodes: 2);
        using var http = pool.Http(token: null);
        foreach (var probe in pool.Probes)
            await pool.UntilAsync($"{probe} passes", async () =>
                (await http.GetAsync(probe)).StatusCode == HttpStatusCode.OK
            );
    }

    [Fact]
    public Task A_node_is_added() => SurviveAsync(nodes: 1, async _ =>
        {
            // So that the job cannot end before the node has started.
            await pool.Admin.DoAsync("groups", "set", group, "--weight", "0.001");
            var ballast = await pool.SubmitHugeAsync(pool.Admin);
            await pool.ReadyAsync(nodes: 2);
            await pool.Admin.DoAsync("jobs", "delete", ballast);
            await pool.UntilAsync("the new node helps", () =>
                pool.Nodes[1].Items(Seed).Any(item => item.Time > struck)
            );
        });

    [Fact]
    public Task A_node_is_killed() => SurviveAsync(nodes: 2, async user =>
        {
            pool.Nodes[1].Dispose();
            await RetriedAsync(user);
        });

    [Fact]
    public Task A_node_is_frozen_past_its_lease_and_then_woken() => SurviveAsync(nodes: 2, async user =>
        {
            pool.Nodes[1].Process!.Signal("STOP");
            await RetriedAsync(user);
            pool.Nodes[1].Process!.Signal("CONT");
            await pool.ReadyAsync(nodes: 2);
        });

    [Fact]
    public Task The_seed_that_holds_the_coordinator_is_killed() => SurviveAsync(nodes: 2, async _ =>
        {
            pool.Seeds.MaxBy(seed => seed.Times("now holds the coordinator").LastOrDefault())!.Dispose();
            var clock = Stopwatch.StartNew();

            // Items that nodes had in hand do not count: only what a new coordinator has stored.
            await pool.UntilAsync("another seed coordinates", () => Logged("now holds the coordinator"));
            var before = (await JournalAsync()).Count;
            await pool.UntilAsync("work flows again", async () =>
                (await JournalAsync()).Count is var count && (count != before || count == 0)
            );
            report.WriteLine(
                $"Work flowed again after {clock.Elapsed.TotalSeconds:0.0} s; the aim is 30 s on an idle machine."
            );
        });

    [Fact]
    public Task Every_process_is_killed_and_restarted() => SurviveAsync(nodes: 1, async _ =>
        {
            foreach (var member in pool.Seeds.Concat(pool.Nodes))
                member.Dispose();
            await pool.CrashDatabaseAsync();

            // Two seeds come first. They have to wait for their database, and to do without the first seed.
            pool.Seeds[1..].ForEach(seed => seed.Start());
            pool.Nodes[0].Start();
            await pool.UntilAsync("they wait", () => Logged("The database cannot be used"));
            await pool.Postgres.StartAsync();
            await pool.UntilAsync("one of them coordinates", () => Logged("now holds the coordinator"));
            await pool.ReadyAsync(nodes: 1);
        });

    [Fact]
    public Task PostgreSQL_is_restarted() => SurviveAsync(nodes: 2, async _ =>
        {
            await pool.CrashDatabaseAsync();
            await pool.UntilAsync("a write to the journal fails", () => Logged("The journal of the job"));
            await pool.Postgres.StartAsync();
        });

    /// <summary>One client runs throughout. The job is the same each time, in a group of its own so that it inherits nothing.</summary>
    private async Task SurviveAsync(int nodes, Func<User, Task> fault)
    {
        await pool.ReadyAsync(nodes);
        var (user, folder) = (await pool.AddGroupAsync(), $"{Guid.NewGuid()}");
        group = (await user.ReadAsync<GroupView[]>("groups", "list")).Single().Group.Name;
        if (!File.Exists(pool.Scratch["local/result.json"]))
            await user.DoAsync(pool.Fit("local", Grid, isLocal: true));

        var submitted = DateTimeOffset.UtcNow;
        var client = user.DoAsync(pool.Fit(folder, Grid));
        await pool.UntilAsync("results are stored and every node has work", async () =>
            client.IsCompleted
            || (
                pool.Nodes.Take(nodes).All(node => node.Items(Seed).Any(item => item.Time > submitted))
                && (await JournalAsync()).Count > 0
            )
        );
        (stored, struck) = (await JournalAsync(), DateTimeOffset.UtcNow);
        Assert.NotEmpty(stored);
        await fault(user);
        await pool.UntilAsync("the client ends", () => client.IsCompleted);
        await client;

        Assert.Equal(
            await File.ReadAllBytesAsync(pool.Scratch["local/result.json"]),
            await File.ReadAllBytesAsync(pool.Scratch[$"{folder}/result.json"])
        );
        var later = pool
            .Nodes.SelectMany(node => node.Items(Seed))
            .Where(item => item.Time > struck)
            .Select(item => item.Key)
            .ToList();
        Assert.NotEmpty(later);
        Assert.Empty(later.Intersect(stored));
        report.WriteLine(
            $"{stored.Count} items were stored before the fault, and {later.Count} were started after it."
        );
    }

    private bool Logged(string text) => pool.Seeds.Any(seed => seed.Times(text).Any(time => time > struck));

    /// <summary>The keys in the job's journal, which is empty once it has finished.</summary>
    private async Task<HashSet<string>> JournalAsync()
    {
        var events = await pool.Database.ReadAsync(sql =>
            sql.ListAsync(
                $"""
                SELECT message FROM journal JOIN open_journals USING (persistence_id) JOIN jobs ON id = job
                WHERE manifest = 'e.results' AND group_name = {group}
                """,
                row => row.GetFieldValue<byte[]>(0)
            )
        );
        return
        [
            .. events
                .SelectMany(bytes =>
                    ((ResultsRecorded)new MessageSerializer(null!).FromBinary(bytes, "e.results")).Results
                )
                .Select(result => result.Key),
        ];
    }

    private Task RetriedAsync(User user) =>
        pool.UntilAsync("the node's items go out again", async () =>
            (await user.ReadAsync<GroupView[]>("groups", "list")).Single().Retries > 0
        );
}
