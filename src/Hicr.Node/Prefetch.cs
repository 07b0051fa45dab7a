using System.Numerics;
using Hicr.Messages;

namespace Hicr.Node;

/// <summary>
/// Decides how many spare items a node keeps in hand: enough short ones to cover the wait for more, and no slow ones.
/// </summary>
internal sealed class Prefetch(int threads, bool isRemote = false)
{
    /// <summary>Beside so long an item the round trip is nothing, and a spare might wait while others idle.</summary>
    public static readonly TimeSpan SlowItem = TimeSpan.FromSeconds(2);

    /// <summary>The weight of the latest item in the exponential moving average of running times.</summary>
    private const double Smoothing = 0.25;

    /// <summary>
    /// A generous round trip to the coordinator while every core is busy. Over a network, it includes the time to
    /// gather a burst of results.
    /// </summary>
    private readonly TimeSpan roundTrip = TimeSpan.FromMilliseconds(isRemote ? 300 : 50);

    private readonly int mostSparesPerThread = isRemote ? 64 : 16;
    private TimeSpan? averageTime;

    public WorkWanted Order { get; private set; } = new(threads, Spare: threads);

    /// <summary>Orders no spares until another item has ended, because those in hand did not get their turn.</summary>
    public void Stall() => Order = new WorkWanted(threads, Spare: 0);

    /// <summary>Takes an item's running time into account. True if that changed the <see cref="Order"/>.</summary>
    public bool Observe(TimeSpan elapsed)
    {
        var earlierAverage = averageTime ?? elapsed;
        averageTime = ((1 - Smoothing) * earlierAverage) + (Smoothing * elapsed);

        var earlierOrder = Order;
        Order = new WorkWanted(threads, Spare: threads * SparesPerThread(averageTime.Value));
        return Order != earlierOrder;
    }

    private int SparesPerThread(TimeSpan itemTime)
    {
        if (itemTime > SlowItem)
            return 0;

        // A power of two, so that the order seldom changes.
        var itemsPerRoundTrip = (uint)Math.Clamp(roundTrip / itemTime, 1, mostSparesPerThread);
        return (int)BitOperations.RoundUpToPowerOf2(itemsPerRoundTrip);
    }
}
