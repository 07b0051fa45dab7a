using Hicr.Messages;
using Hicr.Messages.Pool;

namespace Hicr.Seed.Coordination;

/// <summary>Keeps track of which node holds which item. It knows no actors, clocks or statistics.</summary>
/// <param name="attempts">How often an item may fail, or take a node with it, before its job fails.</param>
internal sealed partial class LeaseBoard<TNode>(int attempts = 1)
    where TNode : notnull
{
    /// <summary>A node's leases end when it has not reported for so many ticks.</summary>
    public const int LeaseTicks = 10;

    private readonly Dictionary<string, JobQueue> jobs = [];
    private readonly Dictionary<TNode, Account<TNode>> nodes = [];
    private readonly FairShare<GroupQueue> groups = new();
    private readonly Suspects<TNode> suspects = new(attempts);
    private IReadOnlyDictionary<string, string> groupOfJob = new Dictionary<string, string>();

    public IEnumerable<TNode> Nodes => nodes.Keys;

    public IEnumerable<Account<TNode>> Accounts => nodes.Values;

    public IEnumerable<GroupQueue> Groups => groups.Claimants;

    /// <summary>The serial number of the last lease.</summary>
    public long Mark { get; private set; }

    public JobQueue? Find(string job) => jobs.GetValueOrDefault(job);

    /// <summary>Says what each group may have, and whose each job is. A job that is not named here has a group to itself with others like it.</summary>
    public void Share(IReadOnlyList<ShareRule> rules, IReadOnlyDictionary<string, string> owners)
    {
        groupOfJob = owners;
        foreach (var rule in rules)
            GroupNamed(rule.Group).Rule = rule;
        groups.Claimants.RemoveAll(group => group.Jobs.Claimants.Count == 0 && !rules.Contains(group.Rule));
    }

    /// <summary>Adds a node, or changes its order.</summary>
    public Account<TNode> Order(TNode node, WorkWanted order)
    {
        if (!nodes.TryGetValue(node, out var account))
            nodes[node] = account = new Account<TNode>(node);
        threads += order.Threads - account.Order.Threads;
        account.Order = order;
        NoteRoom(account);
        return account;
    }

    /// <summary>Renews a node's leases, takes over those from before a failover, and puts back those that it does not have.</summary>
    public void Renew(TNode node, NodeReport report)
    {
        var account = Order(node, new WorkWanted(report.Threads, report.Spare));
        (account.Machine, account.Silence) = (report.Machine, 0);
        HashSet<ItemId> held = [];
        foreach (var one in report.Held)
        {
            var item = new ItemId(one.Job, one.Key);
            held.Add(item);
            if (!account.Leases.TryGetValue(item, out var lease))
                Add(account, item, lease = new Lease(0, 0));
            if (Find(one.Job) is { } job)
                lease.Reckon(job, one.Seconds, isLast: false);
        }

        foreach (
            var (item, _) in account
                .Leases.Where(one => one.Value.Serial <= report.Mark && !held.Contains(one.Key))
                .ToList()
        )
        {
            End(account, item);
            PutBack(item);
        }
    }

    /// <summary>Lets a second pass. Ticks are counted, not timed, so that a coordinator that was itself held up blames no node.</summary>
    /// <returns>The nodes whose leases have run out.</returns>
    public List<TNode> Tick()
    {
        foreach (var job in jobs.Values)
            job.Starved =
                job.IsReady && job.Leased == nodes.Values.Count(account => account.Express?.Job == job.Job)
                    ? job.Starved + 1
                    : 0;
        return [.. nodes.Values.Where(account => ++account.Silence > LeaseTicks).Select(account => account.Node)];
    }

    /// <summary>Forgets a node and queues its items again.</summary>
    /// <returns>The failures of items that have now taken too many nodes with them.</returns>
    public List<ItemFailed> Lose(TNode node, bool isOrderly = false)
    {
        List<ItemFailed> failures = [];
        if (!nodes.TryGetValue(node, out var account))
            return failures;
        foreach (var (item, lease) in account.Leases.ToList())
        {
            End(account, item);
            if (Find(item.Job) is not { } job || !job.Awaits(item.Key))
                continue;
            job.Group.Retries++;
            if (!isOrderly && suspects.Lose(item, lease.IsAlone))
                failures.Add(
                    new(
                        item.Job,
                        item.Key,
                        FailureKind.Fault,
                        $"{attempts} nodes were lost while they ran the work item {item.Key}."
                    )
                );
            else
                PutBack(item);
        }

        nodes.Remove(node);
        hungry.Remove(account);
        threads -= account.Order.Threads;
        return failures;
    }

    public JobQueue Offer(WorkOffered offer)
    {
        if (!jobs.TryGetValue(offer.Job, out var job))
        {
            var group = GroupNamed(groupOfJob.GetValueOrDefault(offer.Job, ""));
            group.Jobs.Claimants.Add(jobs[offer.Job] = job = new JobQueue(offer.Job, offer.Context, group));
        }

        var leased = nodes
            .Values.SelectMany(account => account.Leases.Keys)
            .Where(item => item.Job == offer.Job)
            .ToList();
        job.Leased = leased.Count;
        job.Offer(
            offer.Items,
            leased.Concat(suspects.Waiting.Where(item => item.Job == offer.Job)).Select(item => item.Key).ToHashSet()
        );
        return job;
    }

    public void Withdraw(string name)
    {
        foreach (var account in nodes.Values)
        {
            foreach (var item in account.Leases.Keys.Where(item => item.Job == name).ToList())
                End(account, item);
        }

        if (jobs.Remove(name, out var job))
            job.Group.Jobs.Claimants.Remove(job);
        suspects.Clear(name);
    }

    /// <summary>Ends a lease. True if this is the first result of an item that is wanted.</summary>
    public bool Report(TNode node, ItemDone done)
    {
        var item = new ItemId(done.Job, done.Result.Key);
        if (nodes.TryGetValue(node, out var account))
        {
            End(account, item, done.Seconds);
            (account.Items, account.Silence) = (account.Items + 1, 0);
        }

        suspects.Clear(item);
        return Find(done.Job)?.Report(done) ?? false;
    }

    /// <summary>Ends a lease. True if the item is still wanted and is not to be tried again, so that its job fails.</summary>
    public bool Report(TNode node, ItemFailed failed)
    {
        var item = new ItemId(failed.Job, failed.Key);
        if (nodes.TryGetValue(node, out var account))
            End(account, item);
        if (Find(failed.Job) is not { } job || !job.Awaits(failed.Key))
            return false;

        // Data that one node refuses, all will.
        if (failed.Kind == FailureKind.Input || suspects.Fail(item, node))
            return true;
        job.Group.Retries++;
        PutBack(item);
        return false;
    }

    public void Acknowledge(ResultsStored stored) => Find(stored.Job)?.Acknowledge(stored.Keys);

    private GroupQueue GroupNamed(string name)
    {
        var group = groups.Claimants.Find(known => known.Rule.Group == name);
        if (group is null)
            groups.Claimants.Add(group = new GroupQueue(new ShareRule(name)));
        return group;
    }

    private void Add(Account<TNode> account, ItemId item, Lease lease)
    {
        // A node that was given up for lost may come back with the very item that it is then granted.
        End(account, item);
        account.Leases[item] = lease;
        account.Express = lease.IsExpress ? item : account.Express;
        account.Alone = lease.IsAlone ? item : account.Alone;
        NoteRoom(account);
        suspects.Release(item);
        if (Find(item.Job) is not { } job)
            return;
        job.Take(item.Key);
        job.Leased++;
    }

    private void End(Account<TNode> account, ItemId item, double seconds = 0)
    {
        if (!account.Leases.Remove(item, out var lease))
            return;
        account.Express = lease.IsExpress ? null : account.Express;
        account.Alone = lease.IsAlone ? null : account.Alone;
        NoteRoom(account);
        if (Find(item.Job) is not { } job)
            return;
        lease.Reckon(job, seconds, isLast: true);
        job.Leased--;
    }

    private void PutBack(ItemId item)
    {
        if (!suspects.Keep(item))
            Find(item.Job)?.PutBack(item.Key);
    }
}
