using System.Collections.Concurrent;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Presenting;

namespace Hicr.Pool.Tests.Presenting;

public sealed class GroupWorkersTests : IDisposable
{
    private readonly GroupWorkers workers = new();
    private readonly ConcurrentQueue<string> started = [];
    private readonly TaskCompletionSource release = new();

    public void Dispose()
    {
        release.TrySetResult();
        workers.Dispose();
    }

    [Fact]
    public async Task Work_leaves_the_thread_pool_to_the_actors_and_requests() =>
        Assert.False(await workers.RunAsync("a", () => Thread.CurrentThread.IsThreadPoolThread, false, default));

    [Fact]
    public async Task A_group_with_much_to_build_leaves_a_thread_to_the_others()
    {
        Task[] many = [HoldAsync("a"), HoldAsync("a"), HoldAsync("a"), HoldAsync("b")];
        await Tools.UntilAsync("two have started", () => Task.FromResult(started.Count >= 2));
        Assert.Equal(["a", "b"], started.Order());
        release.SetResult();
        await Task.WhenAll(many);
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public async Task Work_beyond_the_limit_waits_and_can_be_given_up(bool runsAlone, int atOnce)
    {
        Task[] held = [.. Enumerable.Range(0, atOnce).Select(group => HoldAsync($"{group}", runsAlone))];
        using var request = new CancellationTokenSource();
        var waiting = HoldAsync("late", runsAlone: false, request.Token);
        await Tools.UntilAsync("the first have started", () => Task.FromResult(started.Count >= atOnce));

        await request.CancelAsync();
        release.SetResult();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        await Task.WhenAll(held);
    }

    private Task<bool> HoldAsync(string group, bool runsAlone = false, CancellationToken cancellation = default)
    {
        return workers.RunAsync(group, Hold, runsAlone, cancellation);

        bool Hold()
        {
            started.Enqueue(group);
            return release.Task.Wait(Tools.Patience, CancellationToken.None);
        }
    }
}
