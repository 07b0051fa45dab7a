using System.Numerics;
using Hicr.Messages;

namespace Hicr.Node;

/// <summary>Decides how many items to keep in hand: enough short ones to cover the wait for more, and no slow ones.</summary>
internal sealed class Prefetch(int threads, bool isRemote = false)
{
    /// <summary>Beside an item this long the round trip is nothing, and a spare might wait here while another node idles.</summary>
    public static readonly TimeSpan Slow = TimeSpan.FromSeconds(2);

    /// <summary>A generous round trip to the coordinator while every core is busy. Over a network, also the time to gather a burst of results.</summary>
    private readonly TimeSpan cover = TimeSpan.FromMilliseconds(isRemote ? 300 : 50);

    private readonly int mostPerThread = isRemote ? 64 : 16;
    private TimeSpan? typical;

    public WorkWanted Order { get; private set; } = new(threads, threads);

    /// <summary>Orders no spares until another item has ended, because those in hand did not get their turn.</summary>
    public void Stall() => Order = new WorkWanted(threads, 0);

    /// <summary>Takes an item's running time into account. True if that changed the <see cref="Order"/>.</summary>
    public bool Observe(TimeSpan elapsed)
    {
        var mean = (0.75 * (typical ?? elapsed)) + (0.25 * elapsed);
        typical = mean;

        // Powers of two, so that the order seldom changes.
        var perThread =
            mean > Slow ? 0 : (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(cover / mean, 1, mostPerThread));
        var before = Order;
        Order = new WorkWanted(threads, threads * perThread);
        return Order != before;
    }
}
