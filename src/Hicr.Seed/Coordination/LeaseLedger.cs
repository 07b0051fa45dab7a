using Hicr.Messages;

namespace Hicr.Seed.Coordination;

/// <summary>
/// Records which node holds which item. Every lease begins and ends here, which keeps the nodes' accounts, the jobs'
/// queues and the suspects in step.
/// </summary>
internal sealed class LeaseLedger<TNode>(WorkQueues queues, Suspects<TNode> suspects)
    where TNode : notnull
{
    private readonly Dictionary<TNode, NodeAccount<TNode>> accounts = [];
    private readonly HashSet<NodeAccount<TNode>> accountsWithRoom = [];

    public IEnumerable<TNode> Nodes => accounts.Keys;

    public IEnumerable<NodeAccount<TNode>> Accounts => accounts.Values;

    /// <summary>Kept up to date, so that a result costs no walk over all the nodes.</summary>
    public IEnumerable<NodeAccount<TNode>> AccountsWithRoom => accountsWithRoom;

    public int TotalThreads { get; private set; }

    public NodeAccount<TNode>? Find(TNode node) => accounts.GetValueOrDefault(node);

    /// <summary>Adds a node, or changes its order.</summary>
    public NodeAccount<TNode> SetOrder(TNode node, WorkWanted order)
    {
        if (!accounts.TryGetValue(node, out var account))
        {
            account = new NodeAccount<TNode>(node);
            accounts.Add(node, account);
        }

        TotalThreads += order.Threads - account.Order.Threads;
        account.Order = order;
        UpdateRoom(account);
        return account;
    }

    /// <summary>Forgets a node whose leases have been ended.</summary>
    public void Remove(NodeAccount<TNode> account)
    {
        accounts.Remove(account.Node);
        accountsWithRoom.Remove(account);
        TotalThreads -= account.Order.Threads;
    }

    /// <summary>Records a lease, and takes its item out of whichever line it waits in.</summary>
    public void Begin(NodeAccount<TNode> account, ItemId item, Lease lease)
    {
        // A node that was given up for lost may come back with the very item that it is then granted.
        End(account, item);

        account.Leases[item] = lease;
        if (lease.IsExpress)
            account.ExpressItem = item;
        if (lease.IsAlone)
            account.LoneItem = item;
        UpdateRoom(account);

        suspects.Dequeue(item);
        if (queues.Find(item.Job) is { } job)
        {
            job.Take(item.Key);
            job.Leased++;
        }
    }

    /// <summary>Ends a lease, if the node has it, and settles what the item's job owes for it.</summary>
    public void End(NodeAccount<TNode> account, ItemId item, double secondsRun = 0)
    {
        if (!account.Leases.Remove(item, out var lease))
            return;

        if (lease.IsExpress)
            account.ExpressItem = null;
        if (lease.IsAlone)
            account.LoneItem = null;
        UpdateRoom(account);

        if (queues.Find(item.Job) is { } job)
        {
            lease.Charge(job, secondsRun, isFinal: true);
            job.Leased--;
        }
    }

    private void UpdateRoom(NodeAccount<TNode> account)
    {
        if (account.HasRoom)
            accountsWithRoom.Add(account);
        else
            accountsWithRoom.Remove(account);
    }
}
