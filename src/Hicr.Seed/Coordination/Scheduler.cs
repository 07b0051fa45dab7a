using Hicr.Messages;

namespace Hicr.Seed.Coordination;

/// <summary>A lease that has been recorded, and is yet to be sent to its node.</summary>
internal readonly record struct Grant<TNode>(TNode Node, ItemLeased Lease);

/// <summary>Decides which node gets which item next.</summary>
internal sealed class Scheduler<TNode>(WorkQueues queues, LeaseLedger<TNode> ledger, Suspects<TNode> suspects)
    where TNode : notnull
{
    /// <summary>A job that has stood still for so many ticks may use a node's extra thread.</summary>
    private const int ExpressTicks = 2;

    /// <summary>The serial number of the last lease.</summary>
    public long LastSerial { get; private set; }

    /// <summary>Leases all that can be leased now.</summary>
    public List<Grant<TNode>> Grant()
    {
        List<Grant<TNode>> grants = [];
        var draining = GrantSuspects(grants);
        if (queues.NextJob() is null)
            return grants;

        var available = ledger.AccountsWithRoom.Where(account => account != draining && !account.IsQuiet).ToList();
        FillIdleThreads(available, grants);
        GrantSpares(available, grants);
        GrantExpress(draining, grants);
        return grants;
    }

    /// <returns>The node that is to get nothing new, because an item waits to run alone on it.</returns>
    private NodeAccount<TNode>? GrantSuspects(List<Grant<TNode>> grants)
    {
        NodeAccount<TNode>? draining = null;
        foreach (var item in suspects.Waiting.ToList())
        {
            var job = queues.Find(item.Job);
            var lease = job?.Take(item.Key);
            if (job is null || lease is null)
            {
                suspects.Forget(item);
                continue;
            }

            if (job.Group.IsAtLimit)
                continue;

            var reporting = ledger.Accounts.Where(account => !account.IsQuiet).ToList();
            var candidates = suspects.Candidates(item, reporting);
            var isAlone = suspects.MustRunAlone(item);
            var free = candidates.Where(account => isAlone ? account.Leases.Count == 0 : account.HasRoom);
            if (free.MinBy(account => account.Spares) is { } leastBusy)
                grants.Add(Give(leastBusy, job, lease, isAlone));
            else if (isAlone)
                draining ??= candidates.MinBy(account => account.Order.Threads);
        }

        return draining;
    }

    private void FillIdleThreads(List<NodeAccount<TNode>> available, List<Grant<TNode>> grants)
    {
        foreach (var account in available)
        {
            while (account.HasIdleThread && queues.NextJob() is { } job)
                grants.Add(Give(account, job, job.TakeFirst()));
        }
    }

    /// <summary>
    /// A spare goes out only if enough items wait to stock every other node as deeply. Otherwise a stage would end
    /// with one node working through its spares while the others idle.
    /// </summary>
    private void GrantSpares(List<NodeAccount<TNode>> available, List<Grant<TNode>> grants)
    {
        var waiting = queues.WaitingItems;
        foreach (var account in available)
        {
            var otherThreads = ledger.TotalThreads - account.Order.Threads;
            while (account.HasRoom)
            {
                var sparesPerThread = 1 + (account.Spares / account.Order.Threads);
                if (waiting <= otherThreads * sparesPerThread || queues.NextJob() is not { } job)
                    break;
                grants.Add(Give(account, job, job.TakeFirst()));
                waiting--;
            }
        }
    }

    /// <summary>
    /// An item may run for minutes, and stopping it would waste them. So a starved job whose turn it is gets an extra
    /// thread on the largest node, and shares a core.
    /// </summary>
    private void GrantExpress(NodeAccount<TNode>? draining, List<Grant<TNode>> grants)
    {
        var job = queues.NextJob();
        if (job is null || job.StarvedTicks < ExpressTicks)
            return;

        var largest = ledger
            .Accounts.Where(account => account is { ExpressItem: null, LoneItem: null, IsQuiet: false })
            .Where(account => account != draining)
            .MaxBy(account => account.Order.Threads);
        if (largest is not null)
            grants.Add(Give(largest, job, job.TakeFirst() with { IsExpress = true }));
    }

    private Grant<TNode> Give(NodeAccount<TNode> account, JobQueue job, ItemLeased leased, bool isAlone = false)
    {
        job.Charge(job.Deposit);
        if (!leased.IsExpress)
            job.StarvedTicks = 0;

        LastSerial++;
        var lease = new Lease(LastSerial, job.Deposit) { IsExpress = leased.IsExpress, IsAlone = isAlone };
        ledger.Begin(account, new ItemId(leased.Job, leased.Item.Key), lease);
        return new Grant<TNode>(account.Node, leased);
    }
}
