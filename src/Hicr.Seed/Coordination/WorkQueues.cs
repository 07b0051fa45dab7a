namespace Hicr.Seed.Coordination;

/// <summary>The queues of all jobs, arranged by group. It knows whose turn it is.</summary>
internal sealed class WorkQueues(UsageCounted? onUsage)
{
    /// <summary>The group of jobs that have no owner, as outside a pool.</summary>
    private const string UnnamedGroup = "";

    private readonly Dictionary<string, JobQueue> jobs = [];
    private readonly FairShare<GroupQueue> groups = new();
    private IReadOnlyDictionary<string, string> groupOfJob = new Dictionary<string, string>();

    public IEnumerable<JobQueue> Jobs => jobs.Values;

    public IEnumerable<GroupQueue> Groups => groups.Claimants;

    public int WaitingItems => groups.Claimants.Sum(group => group.Waiting);

    public JobQueue? Find(string job) => jobs.GetValueOrDefault(job);

    /// <summary>The job whose turn it is, in the group whose turn it is. Null if no item can go out.</summary>
    public JobQueue? NextJob() => groups.Next()?.Jobs.Next();

    /// <summary>Sets each group's rule and each job's group, and forgets groups with neither rule nor jobs.</summary>
    public void SetShares(IReadOnlyList<ShareRule> rules, IReadOnlyDictionary<string, string> owners)
    {
        groupOfJob = owners;
        foreach (var rule in rules)
            FindOrAddGroup(rule.Group).Rule = rule;
        groups.Claimants.RemoveAll(group => group.Jobs.Claimants.Count == 0 && !rules.Contains(group.Rule));
    }

    public JobQueue FindOrAdd(WorkOffered offer)
    {
        if (jobs.TryGetValue(offer.Job, out var known))
            return known;

        var group = FindOrAddGroup(groupOfJob.GetValueOrDefault(offer.Job, UnnamedGroup));
        var job = new JobQueue(offer.Job, offer.Context, group);
        jobs.Add(offer.Job, job);
        group.Jobs.Claimants.Add(job);
        return job;
    }

    public void Remove(string name)
    {
        if (jobs.Remove(name, out var job))
            job.Group.Jobs.Claimants.Remove(job);
    }

    private GroupQueue FindOrAddGroup(string name)
    {
        if (groups.Claimants.Find(group => group.Rule.Group == name) is { } known)
            return known;

        // A job that is offered just as it is cancelled has no owner, and its moment of work is nobody's.
        var added = new GroupQueue(new ShareRule(name), name == UnnamedGroup ? null : onUsage);
        groups.Claimants.Add(added);
        return added;
    }
}
