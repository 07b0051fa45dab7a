using Hicr.Seed.Presenting;

namespace Hicr.Pool.Tests.Presenting;

public sealed class JobCacheTests
{
    private readonly JobCache<string> cache = new(capacity: 10, text => text.Length);

    [Fact]
    public async Task Requests_share_a_value_while_it_is_made_and_afterwards()
    {
        var making = new TaskCompletionSource<string>();
        var first = cache.GetAsync("a", _ => making.Task);
        var second = GetAsync("a", "second");
        making.SetResult("first");
        Assert.Equal(["first", "first", "first"], [await first, await second, await GetAsync("a", "third")]);
    }

    [Fact]
    public async Task A_failure_is_not_kept()
    {
        await Assert.ThrowsAsync<IOException>(() => cache.GetAsync("a", _ => throw new IOException()));
        Assert.Equal("again", await GetAsync("a", "again"));
    }

    [Fact]
    public async Task What_was_asked_for_longest_ago_makes_room()
    {
        foreach (var job in (string[])["a", "b", "a", "c"])
            await GetAsync(job, "four");
        Assert.Equal(["a", "c"], cache.Jobs);

        await GetAsync("d", "more than all the room");
        Assert.Equal(["d"], cache.Jobs);
    }

    [Fact]
    public async Task Forgetting_a_job_stops_its_making_and_keeps_nothing_that_comes_of_it()
    {
        var forgotten = new TaskCompletionSource();
        var making = cache.GetAsync("a", async cancellation =>
        {
            await forgotten.Task;
            return cancellation.IsCancellationRequested ? "stopped" : "went on";
        });
        cache.Forget("a");
        forgotten.SetResult();
        Assert.Equal("stopped", await making);
        Assert.Empty(cache.Jobs);
    }

    private Task<string> GetAsync(string job, string value) => cache.GetAsync(job, _ => Task.FromResult(value));
}
