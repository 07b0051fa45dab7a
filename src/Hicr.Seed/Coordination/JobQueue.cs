using Hicr.Engine.Planning;
using Hicr.Messages;

namespace Hicr.Seed.Coordination;

/// <summary>One job's items on their way: waiting, then leased, then reported, and forgotten once stored.</summary>
internal sealed class JobQueue(string job, ItemContext context)
{
    private readonly Dictionary<string, WorkItem> unreported = [];
    private readonly Dictionary<string, ItemResult> unstored = [];
    private readonly LinkedList<WorkItem> waiting = [];

    public string Job => job;

    public int Waiting => waiting.Count;

    /// <summary>Results that the aggregator has not acknowledged.</summary>
    public IEnumerable<ItemResult> Unstored => unstored.Values;

    /// <summary>Replaces the items to run, without queueing any that is leased or reported already.</summary>
    public void Offer(IEnumerable<WorkItem> items, IReadOnlySet<string> leased)
    {
        unreported.Clear();
        waiting.Clear();
        foreach (var item in items)
        {
            if (!unstored.ContainsKey(item.Key) && unreported.TryAdd(item.Key, item) && !leased.Contains(item.Key))
                waiting.AddLast(item);
        }
    }

    public ItemLeased? Take()
    {
        while (waiting.First is { Value: var item })
        {
            waiting.RemoveFirst();

            // A node that was given up for lost may have answered since the item was put back.
            if (unreported.ContainsKey(item.Key))
                return new ItemLeased(job, context, item);
        }

        return null;
    }

    /// <summary>Puts a lost item first, because its stage cannot end without it.</summary>
    public void PutBack(string key)
    {
        if (unreported.TryGetValue(key, out var item))
            waiting.AddFirst(item);
    }

    public bool Awaits(string key) => unreported.ContainsKey(key);

    /// <summary>False for a duplicate or a stranger.</summary>
    public bool Report(ItemResult result) => unreported.Remove(result.Key) && unstored.TryAdd(result.Key, result);

    public void Acknowledge(IEnumerable<string> keys)
    {
        foreach (var key in keys)
        {
            unstored.Remove(key);
            unreported.Remove(key);
        }
    }
}
