namespace Hicr.Seed.Coordination;

/// <summary>
/// Items that have failed, or were on a node when it was lost. A lost node takes innocent items with it, perhaps
/// another group's, so an item's last attempt runs alone, and only a loss then is held to be its doing.
/// </summary>
/// <param name="attempts">How often an item may fail, or take a node with it.</param>
internal sealed class Suspects<TNode>(int attempts)
    where TNode : notnull
{
    /// <summary>How long the last of the lost nodes has to show that it was only cut off.</summary>
    public const int GraceTicks = 60;

    private readonly Dictionary<ItemId, History> histories = [];
    private readonly List<ItemId> waiting = [];

    /// <summary>The items that have had their last attempt, each with the ticks of grace that it has left.</summary>
    private readonly Dictionary<ItemId, int> accused = [];

    /// <summary>The items that wait for a node to be chosen for them, outside their jobs' queues.</summary>
    public IEnumerable<ItemId> Waiting => waiting;

    /// <summary>The items that go to no node, and will fail unless a lost node comes back.</summary>
    public IEnumerable<ItemId> Accused => accused.Keys;

    /// <summary>True if that was the item's last attempt.</summary>
    public bool RecordFailure(ItemId item, TNode node)
    {
        var history = FindOrAddHistory(item);
        history.FailedOn.Add(node);
        return history.FailedOn.Count >= attempts;
    }

    /// <summary>Accuses the item if that was its last attempt.</summary>
    public void RecordLoss(ItemId item, string process, bool wasAlone)
    {
        var lost = FindOrAddHistory(item).ProcessesLost;
        lost.Add(process);

        // A process without a name would not be recognised if it came back.
        if (lost.Count >= attempts && wasAlone)
            accused[item] = lost.TrueForAll(name => name == "") ? 0 : GraceTicks;
    }

    /// <summary>Takes back the losses of a process that has turned out to be alive.</summary>
    /// <returns>The items that are no longer accused.</returns>
    public List<ItemId> Forgive(string process)
    {
        List<ItemId> acquitted = [];
        if (process == "")
            return acquitted;

        foreach (var (item, history) in histories)
        {
            history.ProcessesLost.RemoveAll(name => name == process);
            if (history.ProcessesLost.Count < attempts && accused.Remove(item))
                acquitted.Add(item);
        }

        return acquitted;
    }

    public void Tick()
    {
        foreach (var item in accused.Keys.ToList())
            accused[item]--;
    }

    /// <summary>The accused items whose grace is over. Each is given once.</summary>
    public List<ItemId> TakeGuilty()
    {
        var guilty = accused.Keys.Where(item => accused[item] <= 0).ToList();
        foreach (var item in guilty)
            accused.Remove(item);
        return guilty;
    }

    /// <summary>Keeps an item that needs a node chosen for it, or is accused. False if any node will do.</summary>
    public bool TryEnqueue(ItemId item)
    {
        if (accused.ContainsKey(item))
            return true;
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
        var nodesLost = histories[item].ProcessesLost.Count;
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
        if (!histories.Remove(item))
            return;
        waiting.Remove(item);
        accused.Remove(item);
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

        public List<string> ProcessesLost { get; } = [];
    }
}
