using System.Diagnostics;
using Hicr.Messages;

namespace Hicr.Node;

/// <summary>An item on a node. A worker starts it or the actor drops it, and never both.</summary>
internal sealed class Ticket(ItemLeased lease, CancellationToken cancellation)
{
    private const long Waiting = 0;
    private const long Dropped = -1;
    private readonly long arrivedAt = Stopwatch.GetTimestamp();

    /// <summary>Waiting, dropped, or the timestamp of its start: one number, which changes atomically.</summary>
    private long state = Waiting;

    public ItemLeased Lease => lease;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Zero until it starts.</summary>
    public TimeSpan RunningTime
    {
        get
        {
            var startedAt = Volatile.Read(ref state);
            return startedAt > 0 ? Stopwatch.GetElapsedTime(startedAt) : TimeSpan.Zero;
        }
    }

    public bool TryStart() => !cancellation.IsCancellationRequested && TryEndWait(Stopwatch.GetTimestamp());

    /// <summary>Drops the item if it has waited so long without starting.</summary>
    public bool TryDropAfter(TimeSpan wait) => Stopwatch.GetElapsedTime(arrivedAt) > wait && TryEndWait(Dropped);

    private bool TryEndWait(long newState) => Interlocked.CompareExchange(ref state, newState, Waiting) == Waiting;
}
