using System.Text;
using Hicr.Pool.Tests.Rigs;

namespace Hicr.Pool.Tests;

/// <summary>The ways in which an operator takes a node out of a pool.</summary>
[Collection(nameof(SmallPool))]
public sealed class NodeDepartureTests(SmallPool pool) : IAsyncLifetime
{
    private Member Node => pool.Nodes[0];

    public async ValueTask InitializeAsync()
    {
        await pool.ReadyAsync();

        // A node that an earlier test downed is counted until its lease runs out, and then logged as lost.
        using var http = pool.Http(pool.Admin.Token);
        await pool.UntilAsync("the coordinator counts just this node", async () =>
            (await http.GetStringAsync("/metrics")).Contains("\nhicr_nodes 1\n", StringComparison.Ordinal)
        );
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task A_node_that_is_told_to_stop_hands_its_items_back_and_the_job_says_why_it_waits()
    {
        var user = await pool.AddGroupAsync();
        using var events = new MemoryStream();
        using var stopTail = new CancellationTokenSource();
        var tail = pool.Admin.RunAsync(["cluster", "tail"], events, stopTail.Token);
        var job = await pool.SubmitEndlessAsync(user);
        await pool.UntilAsync("the tail has begun", () => events.Length > 0);
        await pool.UntilAsync("the job runs", async () => (await user.JobAsync(job)).Leased > 0);
        var logStart = pool.Seeds[0].Log.Length;

        Node.Process!.Signal("TERM");
        Assert.Equal(0, await Node.EndAsync());
        await pool.UntilAsync("the job waits", async () =>
            (await user.DoAsync("jobs", "list")).Contains("the pool has no nodes", StringComparison.Ordinal)
        );
        var group = await user.GroupAsync();
        Assert.Equal(0, group.Leased);
        Assert.NotEqual(0, group.Retries);
        Assert.DoesNotContain("stopped reporting", pool.Seeds[0].Log[logStart..]);

        await pool.UntilAsync("the tail tells", () =>
            Encoding.UTF8.GetString(events.ToArray()).Contains($"node {Node.Address} removed", StringComparison.Ordinal)
        );
        await stopTail.CancelAsync();
        Assert.Equal(0, (await tail).Status);
        await user.DoAsync("jobs", "delete", job);
    }

    [Fact]
    public async Task A_node_that_is_downed_joins_afresh_and_one_that_is_asked_to_leave_exits()
    {
        Assert.Equal("Every member is reachable.", await pool.Admin.DoAsync("cluster", "down-unreachable"));
        await pool.Admin.AssertRefusedAsync("no member", "cluster", "down", "127.0.0.1:1");
        await pool.Admin.DoAsync("cluster", "down", Node.Address);
        await pool.UntilAsync("it joins afresh", HasJoinedAfresh);

        await pool.ReadyAsync();
        await pool.Admin.DoAsync("cluster", "leave", Node.Address);
        Assert.Equal(0, await Node.EndAsync());
    }

    private bool HasJoinedAfresh()
    {
        var log = Node.Process!.Error;
        var downed = log.LastIndexOf("joins it afresh", StringComparison.Ordinal);
        return downed >= 0 && log[downed..].Contains("has joined", StringComparison.Ordinal);
    }
}
