namespace Hicr.Seed.Coordination;

/// <summary>A group's claim on the pool. If <paramref name="MaxThreads"/> is 0, its threads have no limit.</summary>
internal sealed record ShareRule(string Group, double Weight = 1, int MaxThreads = 0);

/// <summary>Is told of compute time and of computed items as they are counted.</summary>
internal delegate void UsageCounted(string group, double seconds, long items);

/// <summary>A group's jobs, which share its time equally, and what it has had so far.</summary>
internal sealed class GroupQueue(ShareRule rule, UsageCounted? onUsage) : Claimant
{
    public ShareRule Rule { get; set; } = rule;

    public FairShare<JobQueue> Jobs { get; } = new();

    /// <summary>The time that threads have spent on its items.</summary>
    public double Seconds { get; private set; }

    public long ItemsDone { get; private set; }

    /// <summary>How often an item went out again, because it failed or its node was lost or left.</summary>
    public long Retries { get; set; }

    public int Waiting => Jobs.Claimants.Sum(job => job.Waiting);

    public int Leased => Jobs.Claimants.Sum(job => job.Leased);

    public bool IsAtLimit => Rule.MaxThreads > 0 && Leased >= Rule.MaxThreads;

    public override bool IsReady => Jobs.Next() is not null && !IsAtLimit;

    public void Count(double seconds = 0, long items = 0)
    {
        Seconds += seconds;
        ItemsDone += items;
        if (seconds > 0 || items > 0)
            onUsage?.Invoke(Rule.Group, seconds, items);
    }
}
