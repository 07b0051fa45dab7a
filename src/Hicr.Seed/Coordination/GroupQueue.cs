namespace Hicr.Seed.Coordination;

/// <summary>A group's claim on the pool. If <paramref name="MaxThreads"/> is 0, its threads have no limit.</summary>
internal sealed record ShareRule(string Group, double Weight = 1, int MaxThreads = 0);

/// <summary>A group's jobs, which share its time equally, and what it has had so far.</summary>
internal sealed class GroupQueue(ShareRule rule) : Claimant
{
    public ShareRule Rule { get; set; } = rule;

    public FairShare<JobQueue> Jobs { get; } = new();

    /// <summary>The time that threads have spent on its items.</summary>
    public double Seconds { get; set; }

    public long ItemsDone { get; set; }

    /// <summary>How often an item went out again, because it failed or its node was lost or left.</summary>
    public long Retries { get; set; }

    public int Waiting => Jobs.Claimants.Sum(job => job.Waiting);

    public int Leased => Jobs.Claimants.Sum(job => job.Leased);

    public bool IsAtLimit => Rule.MaxThreads > 0 && Leased >= Rule.MaxThreads;

    public override bool IsReady => Jobs.Next() is not null && !IsAtLimit;
}
