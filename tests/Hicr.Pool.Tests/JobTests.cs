using System.Text.Json;
using Hicr.Cli;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;

namespace Hicr.Pool.Tests;

[Collection(nameof(SmallPool))]
public sealed class JobTests(SmallPool pool) : IAsyncLifetime
{
    private const string Grid = "--classes 1-2 --knots 1 --baseline even --restarts 2";

    public async ValueTask InitializeAsync() => await pool.ReadyAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task A_pool_writes_the_local_runs_folder_whether_waited_for_or_fetched()
    {
        var user = await pool.AddGroupAsync();
        var printed = await user.DoAsync(pool.Fit("here", Grid, isLocal: true));
        var job = await user.DoAsync(pool.Fit("unused", Grid + " --detach"));
        await user.DoAsync("jobs", "watch", job);

        Assert.Equal(printed, await user.DoAsync("jobs", "fetch", job, "--out", pool.Scratch["fetched"]));
        Assert.Equal(printed, await user.DoAsync(pool.Fit("waited", Grid)));
        Assert.Equal(Contents("here"), Contents("waited"));

        // A fetched report cannot show the command, which names a file and so is not uploaded.
        Assert.Equal(["report.html"], Contents("here").Except(Contents("fetched")).Select(file => file.Key));
        Assert.False(Path.Exists(pool.Scratch["unused"]));
        Assert.Equal(job, Assert.Single(await user.ReadAsync<JobView[]>("jobs", "list")).Id);
        Assert.Contains("State: finished", await user.DoAsync("jobs", "show", job));
        Assert.Single(pool.Nodes[0].Process!.Error.Split('\n'), line =>
            line.Contains("of 8000 rows", StringComparison.Ordinal)
        );

        await user.DoAsync(pool.Fit("fetched", Grid, isLocal: true));
        Assert.Equal(0, Count("fetched", "items_computed"));
    }

    [Fact]
    public async Task Resampling_on_a_pool_gives_the_local_bytes_and_is_not_fetched_into_a_bare_folder()
    {
        var user = await pool.AddGroupAsync();
        var data = pool.Scratch.Write("few.csv", string.Join('\n', File.ReadLines(pool.Data).Take(300)));
        foreach (
            var (folder, place) in (ValueTuple<string, string[]>[])
                [("resampled here", []), ("resampled there", ["--server", user.Server!])]
        )
        {
            await user.DoAsync([
                "fit",
                data,
                "--time",
                "time",
                "--event",
                "event",
                "--out",
                pool.Scratch[folder],
                .. Grid.Split(' '),
                .. place,
            ]);
            await user.DoAsync(["bootstrap", pool.Scratch[folder], data, "--resamples", "39", .. place]);
            await user.DoAsync(["validate", pool.Scratch[folder], data, "--times", "5", "--folds", "2", .. place]);
        }

        Assert.Equal(Contents("resampled here"), Contents("resampled there"));
        await user.AssertRefusedAsync(
            "run the command",
            "jobs",
            "fetch",
            (await user.ReadAsync<JobView[]>("jobs", "list"))[1].Id,
            "--out",
            pool.Scratch["bare"]
        );
        Assert.False(Path.Exists(pool.Scratch["bare"]));
    }

    [Fact]
    public async Task A_wider_grid_builds_on_the_groups_own_results_and_nobody_elses()
    {
        var (user, other) = (await pool.AddGroupAsync(), await pool.AddGroupAsync());
        var wider = Grid.Replace("--restarts 2", "--restarts 3");
        await user.DoAsync(pool.Fit("grown", Grid));
        await user.DoAsync(pool.Fit("grown", wider));
        await other.DoAsync(pool.Fit("fresh", wider));

        Assert.Equal(Contents("fresh"), Contents("grown"));
        Assert.InRange(Count("grown", "items_resumed"), 3, int.MaxValue);
        Assert.Equal(0, Count("fresh", "items_resumed"));

        await user.AssertRefusedAsync("--seed 1 against 2", pool.Fit("grown", Grid + " --seed 2"));
        Assert.Equal(2, (await user.ReadAsync<JobView[]>("jobs", "list")).Length);
    }

    [Fact]
    public async Task A_small_job_passes_a_huge_one_which_can_be_cancelled_taken_up_and_deleted()
    {
        var user = await pool.AddGroupAsync("--max-jobs", "2");
        var huge = await pool.SubmitHugeAsync(user);
        await pool.UntilAsync("it has results", async () =>
            (await user.ReadAsync<JobView>("jobs", "show", huge)).Items > 0
        );
        await user.DoAsync(pool.Fit("small", Grid));

        await user.DoAsync("jobs", "cancel", huge);
        var watched = await user.RunAsync(["jobs", "watch", huge]);
        Assert.Equal(App.Failed, watched.Status);
        Assert.Contains("cancelled", watched.Error);
        await pool.UntilAsync("its items are dropped", async () =>
            (await user.ReadAsync<GroupView[]>("groups", "list")).Single() is { Leased: 0, Waiting: 0 }
        );

        Assert.Equal(huge, await pool.SubmitHugeAsync(user));
        await pool.UntilAsync("it goes on", async () =>
            (await user.ReadAsync<JobView>("jobs", "show", huge)).Progress?.ItemsReused > 0
        );
        var second = await pool.SubmitHugeAsync(user, seed: 1001);
        await user.AssertRefusedAsync("limit of 2 unfinished jobs", pool.Fit("third", Grid + " --seed 3 --detach"));
        await user.DoAsync("jobs", "delete", huge);
        await user.DoAsync("jobs", "delete", second);
        await user.AssertRefusedAsync("has no job", "jobs", "show", huge);
    }

    [Fact]
    public async Task A_node_that_is_told_to_stop_hands_its_items_back_and_the_job_says_why_it_waits()
    {
        var (user, node) = (await pool.AddGroupAsync(), pool.Nodes[0]);
        using var events = new MemoryStream();
        using var enough = new CancellationTokenSource();
        var tail = pool.Admin.RunAsync(["cluster", "tail"], events, enough.Token);
        var huge = await pool.SubmitHugeAsync(user);
        await pool.UntilAsync("it runs", async () =>
            (await user.ReadAsync<JobView>("jobs", "show", huge)).Leased > 0 && events.Length > 0
        );
        var logged = pool.Seeds[0].Log.Length;

        node.Process!.Signal("TERM");
        Assert.Equal(0, await node.EndAsync());
        await pool.UntilAsync("it waits", async () =>
            (await user.DoAsync("jobs", "list")).Contains("the pool has no nodes", StringComparison.Ordinal)
        );
        Assert.True((await user.ReadAsync<GroupView[]>("groups", "list")).Single() is { Leased: 0, Retries: > 0 });
        Assert.DoesNotContain("stopped reporting", pool.Seeds[0].Log[logged..]);

        await pool.UntilAsync("the tail tells", () =>
            System
                .Text.Encoding.UTF8.GetString(events.ToArray())
                .Contains($"node {node.Address} removed", StringComparison.Ordinal)
        );
        await enough.CancelAsync();
        Assert.Equal(0, (await tail).Status);
        await user.DoAsync("jobs", "delete", huge);
    }

    [Fact]
    public async Task A_node_that_is_downed_joins_afresh_and_one_that_is_asked_to_leave_exits()
    {
        var node = pool.Nodes[0];
        Assert.Equal("Every member is reachable.", await pool.Admin.DoAsync("cluster", "down-unreachable"));
        await pool.Admin.AssertRefusedAsync("no member", "cluster", "down", "127.0.0.1:1");
        await pool.Admin.DoAsync("cluster", "down", node.Address);
        await pool.UntilAsync("it joins afresh", () =>
            node.Process!.Error.Split("joins it afresh") is [_, .., var since]
            && since.Contains("has joined", StringComparison.Ordinal)
        );

        await pool.ReadyAsync();
        await pool.Admin.DoAsync("cluster", "leave", node.Address);
        Assert.Equal(0, await node.EndAsync());
    }

    private int Count(string folder, string name) =>
        JsonElement.Parse(File.ReadAllText(pool.Scratch[$"{folder}/run.json"])).GetProperty(name).GetInt32();

    /// <summary>Every file, with the bytes of those that do not tell of the run itself.</summary>
    private Dictionary<string, string> Contents(string folder) =>
        Directory
            .GetFiles(pool.Scratch[folder], "*", SearchOption.AllDirectories)
            .ToDictionary(
                file => Path.GetRelativePath(pool.Scratch[folder], file),
                file =>
                    Path.GetFileName(file) is "run.json" or "journal.db"
                        ? ""
                        : Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(file)))
            );
}
