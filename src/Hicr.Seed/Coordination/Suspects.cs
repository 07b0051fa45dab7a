namespace Hicr.Seed.Coordination;

/// <summary>
/// Items that have failed, or were on a node when it was lost. A lost node takes innocent items with it, perhaps
/// another group's, so an item's last attempt runs alone, and only a loss then is held to be its doing.
/// </summary>
/// <param name="attempts">How often an item may fail, or take a node with it.</param>
internal sealed class Suspects<TNode>(int attempts)
    where TNode : notnull
{
    private readonly Dictionary<ItemId, History> histories = [];
    private readonly List<ItemId> waiting = [];

    /// <summary>The items that wait for a node to be chosen for them, outside their jobs' queues.</summary>
    public IEnumerable<ItemId> Waiting => waiting;

    /// <summary>True if that was the item's last attempt.</summary>
    public bool RecordFailure(ItemId item, TNode node)
    {
        var history = FindOrAddHistory(item);
        history.FailedOn.Add(node);
        return history.FailedOn.Count >= attempts;
    }

    /// <summary>True if that was the item's last attempt.</summary>
    public bool RecordLoss(ItemId item, bool wasAlone)
    {
        var history = FindOrAddHistory(item);
        history.NodesLost++;
        return history.NodesLost >= attempts && wasAlone;
    }

    /// <summary>Queues an item that needs a node chosen for it. False if any node will do.</summary>
    public bool TryEnqueue(ItemId item)
    {
        if (!histories.TryGetValue(item, out var history))
            return false;
        if (history.FailedOn.Count == 0 && !MustRunAlone(item))
            return false;

        if (!waiting.Contains(item))
            waiting.Add(item);
        return true;
    }

    /// <summary>Takes an item out of the line, and remembers its history.</summary>
    public void Dequeue(ItemId item) => waiting.Remove(item);

    public bool MustRunAlone(ItemId item)
    {
        var nodesLost = histories[item].NodesLost;
        return nodesLost > 0 && nodesLost >= attempts - 1;
    }

    /// <summary>The nodes on which the item has not failed, or all of them if there is none.</summary>
    public List<NodeAccount<TNode>> Candidates(ItemId item, List<NodeAccount<TNode>> accounts)
    {
        var untried = accounts.FindAll(account => !histories[item].FailedOn.Contains(account.Node));
        return untried.Count > 0 ? untried : accounts;
    }

    public void Forget(ItemId item)
    {
        if (histories.Remove(item))
            waiting.Remove(item);
    }

    public void ForgetJob(string job)
    {
        foreach (var item in histories.Keys.Where(item => item.Job == job).ToList())
            Forget(item);
    }

    private History FindOrAddHistory(ItemId item)
    {
        if (!histories.TryGetValue(item, out var history))
        {
            history = new History();
            histories.Add(item, history);
        }

        return history;
    }

    /// <summary>What has gone wrong with one item so far.</summary>
    private sealed class History
    {
        public List<TNode> FailedOn { get; } = [];

        public int NodesLost { get; set; }
    }
}
