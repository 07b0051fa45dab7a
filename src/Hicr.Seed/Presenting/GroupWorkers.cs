using System.Threading.RateLimiting;

namespace Hicr.Seed.Presenting;

/// <summary>
/// Runs long work on threads of its own, so that those of the actors and of requests stay free. Two pieces run at once,
/// and a group queues one at a time, so however much it asks for, the other groups take turns with it.
/// </summary>
internal sealed class GroupWorkers : IDisposable
{
    private const int Threads = 2;

    private readonly ConcurrencyLimiter threads = new(Limit(Threads));
    private readonly PartitionedRateLimiter<string> turns = PartitionedRateLimiter.Create<string, string>(group =>
        RateLimitPartition.GetConcurrencyLimiter(group, _ => Limit(1))
    );

    /// <param name="group">Whose work it is.</param>
    /// <param name="work">It may block.</param>
    /// <param name="runsAlone">Whether it needs so much memory that nothing should run beside it.</param>
    /// <param name="cancellation">Gives up the place in the queue.</param>
    public async Task<T> RunAsync<T>(string group, Func<T> work, bool runsAlone, CancellationToken cancellation)
    {
        using var turn = await turns.AcquireAsync(group, permitCount: 1, cancellation);
        using var thread = await threads.AcquireAsync(runsAlone ? Threads : 1, cancellation);
        return await Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void Dispose()
    {
        turns.Dispose();
        threads.Dispose();
    }

    private static ConcurrencyLimiterOptions Limit(int permits) =>
        new() { PermitLimit = permits, QueueLimit = int.MaxValue };
}
