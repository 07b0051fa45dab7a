using Hicr.Messages;

namespace Hicr.Seed.Coordination;

/// <summary>Decides which node runs which item. It knows no actors and no statistics.</summary>
internal sealed class LeaseBoard<TNode> where TNode : notnull
{
    private readonly Dictionary<string, JobQueue> jobs = [];
    private readonly List<JobQueue> turns = [];
    private readonly Dictionary<TNode, Account> nodes = [];

    public IEnumerable<TNode> Nodes => nodes.Keys;

    /// <summary>Adds a node, or changes its order.</summary>
    public void Order(TNode node, WorkWanted order) =>
        nodes[node] = new Account(order, nodes.TryGetValue(node, out var account) ? account.Leases : []);

    /// <summary>Forgets a node and queues its items again.</summary>
    public void Lose(TNode node)
    {
        if (!nodes.Remove(node, out var account))
            return;
        foreach (var (job, key) in account.Leases)
            jobs[job].PutBack(key);
    }

    public JobQueue Offer(WorkOffered offer)
    {
        if (!jobs.TryGetValue(offer.Job, out var queue))
            turns.Add(jobs[offer.Job] = queue = new JobQueue(offer.Job, offer.Context));
        var leased = nodes.Values.SelectMany(account => account.Leases).Where(lease => lease.Job == offer.Job);
        queue.Offer(offer.Items, leased.Select(lease => lease.Key).ToHashSet());
        return queue;
    }

    public void Withdraw(string job)
    {
        if (jobs.Remove(job, out var queue))
            turns.Remove(queue);
        foreach (var account in nodes.Values)
            account.Leases.RemoveWhere(lease => lease.Job == job);
    }

    /// <summary>Ends a lease. True if this is the first result of an item that is wanted.</summary>
    public bool Report(TNode node, ItemDone done) => Release(node, done.Job, done.Result.Key)?.Report(done.Result) ?? false;

    /// <summary>Ends a lease. True if the item is still wanted, so that its failure matters.</summary>
    public bool Report(TNode node, ItemFailed failed) => Release(node, failed.Job, failed.Key)?.Awaits(failed.Key) ?? false;

    public void Acknowledge(ResultsStored stored) => jobs.GetValueOrDefault(stored.Job)?.Acknowledge(stored.Keys);

    /// <summary>Leases what can be leased now: first to idle threads anywhere, then spares.</summary>
    public List<(TNode Node, ItemLeased Lease)> Grant()
    {
        List<(TNode, ItemLeased)> grants = [];
        var threads = 0;
        foreach (var (node, account) in nodes)
        {
            threads += account.Order.Threads;
            while (account.Spares < 0 && Take(account) is { } lease)
                grants.Add((node, lease));
        }

        // A spare goes out only if every other node could be stocked as deeply, or a stage would end with one node working alone.
        var waiting = turns.Sum(queue => queue.Waiting);
        foreach (var (node, account) in nodes)
        {
            var elsewhere = threads - account.Order.Threads;
            while (account.Spares < account.Order.Spare
                && waiting > elsewhere * (1 + (account.Spares / account.Order.Threads))
                && Take(account) is { } lease)
            {
                grants.Add((node, lease));
                waiting--;
            }
        }

        return grants;
    }

    /// <summary>Jobs take turns, an item each.</summary>
    private ItemLeased? Take(Account account)
    {
        for (var i = 0; i < turns.Count; i++)
        {
            var queue = turns[i];
            if (queue.Take() is not { } lease)
                continue;
            turns.RemoveAt(i);
            turns.Add(queue);
            account.Leases.Add((queue.Job, lease.Item.Key));
            return lease;
        }

        return null;
    }

    private JobQueue? Release(TNode node, string job, string key)
    {
        nodes.GetValueOrDefault(node)?.Leases.Remove((job, key));
        return jobs.GetValueOrDefault(job);
    }

    private sealed record Account(WorkWanted Order, HashSet<(string Job, string Key)> Leases)
    {
        /// <summary>Items that the node holds beyond those it is running; negative while threads are idle.</summary>
        public int Spares => Leases.Count - Order.Threads;
    }
}
