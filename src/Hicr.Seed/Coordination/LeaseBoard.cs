using Hicr.Messages;
using Hicr.Messages.Pool;

namespace Hicr.Seed.Coordination;

/// <summary>
/// The coordinator's state, with a method for each thing that can happen to a job or a node. It knows no actors,
/// clocks or statistics.
/// </summary>
internal sealed class LeaseBoard<TNode>
    where TNode : notnull
{
    /// <summary>A node's leases end when it has not reported for so many ticks.</summary>
    public const int LeaseTicks = 10;

    private readonly int attempts;
    private readonly WorkQueues queues;
    private readonly Processes<TNode> processes = new();
    private readonly Suspects<TNode> suspects;
    private readonly LeaseLedger<TNode> ledger;
    private readonly Scheduler<TNode> scheduler;

    /// <param name="attempts">How often an item may fail, or take a node with it, before its job fails.</param>
    /// <param name="onUsage">Is told of all that the groups have computed.</param>
    public LeaseBoard(int attempts = 1, UsageCounted? onUsage = null)
    {
        this.attempts = attempts;
        queues = new WorkQueues(onUsage);
        suspects = new Suspects<TNode>(attempts);
        ledger = new LeaseLedger<TNode>(queues, suspects);
        scheduler = new Scheduler<TNode>(queues, ledger, suspects);
    }

    public IEnumerable<TNode> Nodes => ledger.Nodes;

    public IEnumerable<NodeAccount<TNode>> Accounts => ledger.Accounts;

    public IEnumerable<GroupQueue> Groups => queues.Groups;

    /// <summary>
    /// The serial number of the last lease. A node repeats the last mark that it heard in its report, which tells a
    /// lease that was lost from one that is still on its way.
    /// </summary>
    public long Mark => scheduler.LastSerial;

    public JobQueue? Find(string job) => queues.Find(job);

    public int RejoinsOf(NodeAccount<TNode> account) => processes.RejoinsOf(account.Process);

    public bool AwaitsVerdict(string job) => suspects.Accused.Any(item => item.Job == job);

    /// <summary>Leases all that can be leased now.</summary>
    public List<Grant<TNode>> Grant() => scheduler.Grant();

    /// <summary>Says what each group may have, and whose each job is. Jobs without an owner form one group.</summary>
    public void Share(IReadOnlyList<ShareRule> rules, IReadOnlyDictionary<string, string> owners) =>
        queues.SetShares(rules, owners);

    /// <summary>Adds a node, or changes its order.</summary>
    public void Order(TNode node, WorkWanted order) => ledger.SetOrder(node, order);

    /// <summary>Ignores a node that is lost or has left, because nobody knows what it holds until it reports.</summary>
    public void ChangeOrder(TNode node, WorkWanted order)
    {
        if (ledger.Find(node) is not null)
            Order(node, order);
    }

    /// <summary>Renews the leases that a node reports, and puts back the items that it has dropped or missed.</summary>
    public void Renew(TNode node, NodeReport report)
    {
        Recognise(node, report.Process);
        var account = ledger.SetOrder(node, new WorkWanted(report.Threads, report.Spare));
        account.Machine = report.Machine;
        account.Process = report.Process;
        account.Unreached = report.Unreached;
        account.SilentTicks = 0;

        Dictionary<ItemId, double> heldItems = [];
        foreach (var held in report.Held)
        {
            var item = new ItemId(held.Job, held.Key);
            heldItems[item] = held.Seconds;
            RenewLease(account, item, held.Seconds);
        }

        foreach (var (item, seconds) in account.Meter.Read(heldItems))
            Find(item.Job)?.Group.Count(seconds);

        foreach (var (item, lease) in account.Leases.ToList())
        {
            var shouldHaveArrived = lease.Serial <= report.Mark;
            if (shouldHaveArrived && !heldItems.ContainsKey(item))
            {
                ledger.End(account, item);
                PutBack(item);
            }
        }
    }

    /// <summary>
    /// Lets a second pass. Ticks are counted, not timed, so that a coordinator that was itself held up blames no node.
    /// </summary>
    /// <returns>The nodes whose leases have run out.</returns>
    public List<TNode> Tick()
    {
        processes.Tick();
        suspects.Tick();
        foreach (var job in queues.Jobs)
            job.StarvedTicks = IsStarved(job) ? job.StarvedTicks + 1 : 0;

        List<TNode> expired = [];
        foreach (var account in ledger.Accounts)
        {
            account.SilentTicks++;
            if (account.SilentTicks > LeaseTicks)
                expired.Add(account.Node);
        }

        return expired;
    }

    /// <summary>Forgets a node and queues its items again. An orderly leave is not held against them.</summary>
    public void Lose(TNode node, bool isOrderly = false)
    {
        if (ledger.Find(node) is not { } account)
            return;

        foreach (var (item, lease) in account.Leases.ToList())
        {
            ledger.End(account, item);
            if (FindJobAwaiting(item) is not { } job)
                continue;

            job.Group.Retries++;
            if (!isOrderly)
                suspects.RecordLoss(item, account.Process, lease.IsAlone);
            PutBack(item);
        }

        ledger.Remove(account);
    }

    /// <summary>The failures of items that have taken too many nodes with them, none of which has come back.</summary>
    public List<ItemFailed> TakeVerdicts() =>
        suspects
            .TakeGuilty()
            .ConvertAll(item =>
            {
                var reason = $"{attempts} nodes were lost while they ran the work item {item.Key}.";
                return new ItemFailed(item.Job, item.Key, FailureKind.Fault, reason);
            });

    /// <summary>Adds a job, or replaces the items that it wants run.</summary>
    public JobQueue Offer(WorkOffered offer)
    {
        var job = queues.FindOrAdd(offer);

        // After a failover, nodes may have reported the job's items before the job was offered.
        var allLeased = ledger.Accounts.SelectMany(account => account.Leases.Keys);
        var leased = allLeased.Where(item => item.Job == offer.Job).ToList();
        job.Leased = leased.Count;

        var suspected = suspects.Waiting.Concat(suspects.Accused).Where(item => item.Job == offer.Job);
        var keysElsewhere = leased.Concat(suspected).Select(item => item.Key).ToHashSet();
        job.Offer(offer.Items, keysElsewhere);
        return job;
    }

    /// <summary>Forgets a job, and ends its leases.</summary>
    public void Withdraw(string job)
    {
        foreach (var account in ledger.Accounts)
        {
            foreach (var item in account.Leases.Keys.Where(item => item.Job == job).ToList())
                ledger.End(account, item);
        }

        queues.Remove(job);
        suspects.ForgetJob(job);
    }

    /// <summary>Ends a lease. True if this is the first result of an item that is wanted.</summary>
    public bool Report(TNode node, ItemDone done)
    {
        var item = new ItemId(done.Job, done.Result.Key);
        if (ledger.Find(node) is { } account)
        {
            // Without a lease this may be a duplicate, whose time has been counted.
            if (account.Leases.ContainsKey(item))
                Find(item.Job)?.Group.Count(account.Meter.Since(item, done.Seconds));
            account.Meter.Forget(item);
            ledger.End(account, item, done.Seconds);
            account.ItemsDone++;
            account.SilentTicks = 0;
        }

        suspects.Forget(item);
        return Find(done.Job)?.Report(done) ?? false;
    }

    /// <summary>Ends a lease. True if the item is wanted and is not to be tried again, so that its job fails.</summary>
    public bool Report(TNode node, ItemFailed failed)
    {
        var item = new ItemId(failed.Job, failed.Key);
        if (ledger.Find(node) is { } account)
        {
            account.Meter.Forget(item);
            ledger.End(account, item);
        }

        if (FindJobAwaiting(item) is not { } job)
            return false;

        // Data that one node refuses, all will.
        var wasLastAttempt = failed.Kind == FailureKind.Input || suspects.RecordFailure(item, node);
        if (wasLastAttempt)
            return true;

        job.Group.Retries++;
        PutBack(item);
        return false;
    }

    /// <summary>Forgets results that are safe in the journal.</summary>
    public void Acknowledge(ResultsStored stored) => Find(stored.Job)?.Acknowledge(stored.Keys);

    /// <summary>A process that reports is alive, so no item has killed it.</summary>
    private void Recognise(TNode node, string process)
    {
        if (processes.HasRejoined(process, node, out var former))
            Lose(former, isOrderly: true);
        if (ledger.Find(node) is null)
            suspects.Forgive(process).ForEach(PutBack);
    }

    private void RenewLease(NodeAccount<TNode> account, ItemId item, double secondsRun)
    {
        if (!account.Leases.TryGetValue(item, out var lease))
        {
            // An earlier coordinator granted it, or the node had been given up for lost.
            lease = new Lease(serial: 0, deposit: 0);
            ledger.Begin(account, item, lease);
        }

        if (Find(item.Job) is { } job)
            lease.Charge(job, secondsRun, isFinal: false);
    }

    /// <summary>Whether the job has items waiting, and none on an ordinary thread.</summary>
    private bool IsStarved(JobQueue job) =>
        job.IsReady && job.Leased == ledger.Accounts.Count(account => account.ExpressItem?.Job == job.Job);

    private JobQueue? FindJobAwaiting(ItemId item) => Find(item.Job) is { } job && job.Awaits(item.Key) ? job : null;

    private void PutBack(ItemId item)
    {
        if (!suspects.TryEnqueue(item))
            Find(item.Job)?.PutBack(item.Key);
    }
}
