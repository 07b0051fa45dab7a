using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;

namespace Hicr.Seed.Coordination;

/// <summary>One job's items on their way: waiting, then leased, then reported, and forgotten once stored.</summary>
internal sealed class JobQueue(string job, ItemContext context, GroupQueue group) : Claimant
{
    private const double ShortestTypicalSeconds = 1e-4;
    private const double LargestDepositSeconds = 1;

    /// <summary>The items without a result, each with its place in <see cref="waiting"/> if it is there.</summary>
    private readonly Dictionary<string, LinkedListNode<WorkItem>> unreported = [];
    private readonly Dictionary<string, ItemResult> unstored = [];
    private readonly LinkedList<WorkItem> waiting = [];

    /// <summary>An exponential moving average of the items' running times.</summary>
    private double typicalSeconds = 0.1;

    public string Job => job;

    public GroupQueue Group => group;

    public int Waiting => waiting.Count;

    public int Leased { get; set; }

    /// <summary>For how many ticks it has had items waiting and none on an ordinary thread.</summary>
    public int StarvedTicks { get; set; }

    public override bool IsReady => waiting.Count > 0;

    /// <summary>What an item is charged when it goes out. Nodes report longer ones as they run.</summary>
    public double Deposit => Math.Min(typicalSeconds, LargestDepositSeconds);

    /// <summary>Results that the aggregator has not acknowledged.</summary>
    public IEnumerable<ItemResult> Unstored => unstored.Values;

    /// <summary>Replaces the items to run, without queueing any that is out or reported already.</summary>
    public void Offer(IEnumerable<WorkItem> items, IReadOnlySet<string> keysElsewhere)
    {
        unreported.Clear();
        waiting.Clear();
        foreach (var item in items)
        {
            if (unstored.ContainsKey(item.Key))
                continue;
            var place = new LinkedListNode<WorkItem>(item);
            var isNew = unreported.TryAdd(item.Key, place);
            if (isNew && !keysElsewhere.Contains(item.Key))
                waiting.AddLast(place);
        }
    }

    public ItemLeased TakeFirst() => Take(waiting.First!.Value.Key)!;

    /// <summary>Takes an item out of the line, if it is there. Null if it is no longer wanted.</summary>
    public ItemLeased? Take(string key)
    {
        if (!unreported.TryGetValue(key, out var place))
            return null;
        place.List?.Remove(place);
        return new ItemLeased(job, context, place.Value);
    }

    /// <summary>Puts a lost item first, because its stage cannot end without it.</summary>
    public void PutBack(string key)
    {
        if (unreported.TryGetValue(key, out var place) && place.List is null)
            waiting.AddFirst(place);
    }

    public bool Awaits(string key) => unreported.ContainsKey(key);

    /// <summary>Keeps a result until it is stored. False for a duplicate, or for an item that is not wanted.</summary>
    public bool Report(ItemDone done)
    {
        if (!Forget(done.Result.Key))
            return false;
        typicalSeconds = Math.Max(ShortestTypicalSeconds, (0.8 * typicalSeconds) + (0.2 * done.Seconds));
        group.Count(items: 1);
        return unstored.TryAdd(done.Result.Key, done.Result);
    }

    public void Acknowledge(IEnumerable<string> keys)
    {
        foreach (var key in keys)
        {
            unstored.Remove(key);
            Forget(key);
        }
    }

    /// <summary>Moves the job and its group back in line, or forward by a refund.</summary>
    public void Charge(double seconds)
    {
        VirtualTime += seconds;
        group.VirtualTime += seconds / group.Rule.Weight;
    }

    private bool Forget(string key) => Take(key) is not null && unreported.Remove(key);
}
