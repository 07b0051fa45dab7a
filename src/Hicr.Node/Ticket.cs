using System.Diagnostics;
using Hicr.Messages;

namespace Hicr.Node;

/// <summary>An item on a node. A worker starts it or the actor drops it, and never both.</summary>
internal sealed class Ticket(ItemLeased lease, CancellationToken cancellation)
{
    private const long Waiting = 0,
        Dropped = -1;
    private readonly long arrived = Stopwatch.GetTimestamp();
    private long started = Waiting;

    public ItemLeased Lease => lease;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Zero until it starts.</summary>
    public TimeSpan Running =>
        Volatile.Read(ref started) is > 0 and var since ? Stopwatch.GetElapsedTime(since) : TimeSpan.Zero;

    public bool TryStart() => !cancellation.IsCancellationRequested && Leave(Stopwatch.GetTimestamp());

    public bool TryDropAfter(TimeSpan wait) => Stopwatch.GetElapsedTime(arrived) > wait && Leave(Dropped);

    private bool Leave(long state) => Interlocked.CompareExchange(ref started, state, Waiting) == Waiting;
}
