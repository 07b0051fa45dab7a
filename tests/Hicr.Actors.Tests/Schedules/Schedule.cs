using Hicr.Actors.Tests.Schedules.Runtime;
using Hicr.Actors.Tests.Schedules.StandIns;
using Hicr.Seed.Coordination;
using Hicr.Seed.Storage;

namespace Hicr.Actors.Tests.Schedules;

/// <summary>
/// One life of a pool, all of it drawn from a seed: jobs arrive during a storm, every one must then end, and the pool
/// that is left must share its threads as if nothing had happened.
/// </summary>
internal sealed class Schedule(Pool pool)
{
    /// <summary>Several times what the slowest jobs need on one thread.</summary>
    private const double PatienceSeconds = 5000;

    /// <summary>Long enough for every node to be back, and every lost one to be given up.</summary>
    private const double RestSeconds = 20;

    private const double ContestItemSeconds = 1;

    /// <summary>Two sums of the same seconds, taken in different orders, differ by less.</summary>
    private const double Rounding = 1e-6;

    private Timeline Time => pool.Time;

    private Referee Referee => pool.Referee;

    private IEnumerable<Job> Jobs => pool.Database.Jobs.Values;

    /// <returns>The first rule that was broken, and how, or null.</returns>
    public string? Run()
    {
        foreach (var phase in (Action[])[SetUp, Weather, FinishTheRest, CheckUsage, HoldContest])
        {
            phase();
            if (Referee.Objection is not null)
                break;
        }

        return Referee.Objection;
    }

    private void SetUp()
    {
        pool.Database.Groups.Add(new ShareRule("a", Weight: Time.Pick(0.5, 1, 3)));
        pool.Database.Groups.Add(new ShareRule("b"));
        pool.Database.Groups.Add(new ShareRule("limited", MaxThreads: Time.Pick(1, 2, 3)));
        for (var nodes = Time.Pick(1, 2, 3, 4); nodes > 0; nodes--)
            pool.AddNode(threads: Time.Pick(1, 2, 3));
        for (var jobs = Time.Pick(2, 3, 5); jobs > 0; jobs--)
            Time.After(Time.Between(0, Time.Pick(1, Storm.Seconds)), () => pool.Submit(DrawJob()));
    }

    private Job DrawJob()
    {
        var workload = Time.Pick(Workload.Sweep, Workload.WiderSweep, Workload.TwoItems, Workload.ThirtyItems);
        var itemSeconds = workload == Workload.TwoItems ? Time.Pick(5, 60) : Time.Pick(0.1, 1, 3, 8);
        var inherits = workload == Workload.WiderSweep && Time.Chance(0.5);
        return new Job($"job{Jobs.Count()}", Time.Pick(pool.Database.Groups).Group, workload, itemSeconds)
        {
            Inherited = inherits ? [.. Workload.Sweep.Keys.Select(key => Workload.Sweep.Results[key])] : [],
            Flaw = inherits || Time.Chance(0.7) ? Flaw.None : DrawFlaw(),
            FlawedKey = Time.Pick(workload.Keys),
        };
    }

    private Flaw DrawFlaw() => Time.Pick(Flaw.ThrowsOnce, Flaw.ThrowsAlways, Flaw.KillsItsNode);

    private void Weather()
    {
        new Storm(pool).Plan();
        Time.Run(Storm.Seconds + Storm.AftermathSeconds);
        AwaitEndings();
    }

    /// <summary>A sound job may have been cancelled, or have lost three nodes by chance. Now it must finish.</summary>
    private void FinishTheRest()
    {
        // The item of a doomed job can kill its node even after the job has ended.
        Time.RunUntil(() => pool.Nodes.TrueForAll(node => node.Held.Count == 0), PatienceSeconds);
        Time.Run(RestSeconds);

        var unfinished = Jobs.Where(job => !job.IsDoomed && job.HasJournal).ToList();
        unfinished.ForEach(pool.Resubmit);
        AwaitEndings();
        if (unfinished.Find(job => job.State != JobState.Finished) is { } failed)
            Referee.Object(Rule.EveryJobEnds, $"{failed.Name} does not finish even when nothing goes wrong.");
    }

    private void CheckUsage()
    {
        // A report that was overtaken cannot be told from one of an item that has started again.
        if (pool.Network.Reorders)
            return;

        foreach (var rule in pool.Database.Groups)
        {
            var stored = pool.Database.UsageOf(rule.Group);
            var truth = Referee.TrueUsageOf(rule.Group);
            if (stored.Seconds > truth.Seconds + Rounding || stored.Items > truth.Items)
                Referee.Object(Rule.UsageIsNotOverCounted, $"The database has {stored}, and the truth is {truth}.");
        }
    }

    /// <summary>Each group gets more work than the pool can take at once.</summary>
    private void HoldContest()
    {
        var uncounted = pool.Database.Groups.ConvertAll(UncountedSeconds);
        var first = Enter("a", Workload.ManyItems, ContestItemSeconds);
        var second = Enter("b", Workload.ManyItems, ContestItemSeconds * Time.Pick(0.5, 1));
        Enter("limited", Workload.ThirtyItems, ContestItemSeconds);

        // A node holds an item for each thread, a spare for each, and one on its extra thread.
        var capacity = pool.Nodes.Sum(node => (2 * node.Threads) + 1);
        Time.RunUntil(() => first.StoredAt.Count > 0 && second.StoredAt.Count > 0, PatienceSeconds);
        var leadBefore = Lead();
        var plenty = Workload.ManyItems.Keys.Count - (2 * capacity);
        Time.RunUntil(() => Math.Max(first.StoredAt.Count, second.StoredAt.Count) >= plenty, PatienceSeconds);

        // A turn cannot be taken back, so at either end of the contest a group may be ahead by all that nodes hold.
        var allowed = 2 * capacity * ContestItemSeconds / Math.Min(1, pool.Database.Groups[0].Weight);
        var lead = Lead() - leadBefore;
        if (Math.Abs(lead) > allowed)
            Referee.Object(Rule.SharesHold, $"The group a leads by {lead:F1} weighted seconds, beyond {allowed:F1}.");

        AwaitEndings();
        foreach (var (rule, before) in pool.Database.Groups.Zip(uncounted))
        {
            var missed = UncountedSeconds(rule) - before;
            if (Math.Abs(missed) > Rounding)
                Referee.Object(Rule.UsageIsExactWithoutFaults, $"{missed} s of {rule.Group} are not counted.");
        }
    }

    private Job Enter(string group, Workload workload, double itemSeconds) =>
        pool.Submit(new Job($"contest-{group}", group, workload, itemSeconds));

    /// <summary>How much more time the first group has had than the second, each over its weight.</summary>
    private double Lead()
    {
        var times = pool.Database.Groups.ConvertAll(rule => Referee.TrueUsageOf(rule.Group).Seconds / rule.Weight);
        return times[0] - times[1];
    }

    private double UncountedSeconds(ShareRule rule) =>
        Referee.TrueUsageOf(rule.Group).Seconds - pool.Database.UsageOf(rule.Group).Seconds;

    /// <summary>Waits for every job, and then for the last usage to be stored.</summary>
    private void AwaitEndings()
    {
        var deadline = Time.Now + PatienceSeconds;
        while (Jobs.Any(job => job.IsRunning) && Referee.Objection is null && Time.Now < deadline)
            Time.Run(1);
        if (Jobs.FirstOrDefault(job => job.IsRunning) is { } stuck)
            Referee.Object(Rule.EveryJobEnds, $"{stuck.Name} is still running.");
        Time.Run(3);
    }
}
