using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Coordination;

namespace Hicr.Actors.Tests;

/// <summary>
/// One node of eight threads on a simulated clock. A job belongs to the group named by its first letter.
/// </summary>
public sealed class SharingTests : BoardTest
{
    private const int Threads = 8;
    private const int StepsPerSecond = 20;
    private readonly Dictionary<string, double> itemSeconds = [];

    /// <summary>The compute time that each job has had, in seconds.</summary>
    private readonly Dictionary<string, double> used = [];
    private readonly List<RunningItem> running = [];
    private ShareRule[] rules = [new("a", 3), new("b", 1)];
    private int step;

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(0.05, 20)]
    [InlineData(20, 0.05)]
    public void Time_is_divided_by_weight_whatever_the_items_cost(double first, double second)
    {
        Submit("a1", 30_000, first);
        Submit("b1", 30_000, second);
        Submit("b2", 30_000, second);
        Run(240);

        Assert.Equal(0.75, used["a1"] / used.Values.Sum(), 0.05);
        Assert.Equal(0.5, used["b1"] / (used["b1"] + used["b2"]), 0.1);
        Assert.Equal(used["a1"], Board.Groups.First().Seconds, (double)Threads);
    }

    [Fact]
    public void Idle_capacity_is_lent_and_never_owed()
    {
        Submit("b1", 9000, 0.5);
        Run(100);
        Assert.Equal(100.0 * Threads, used["b1"], 1.0);

        used.Clear();
        Submit("a1", 9000, 0.5);
        Run(20);
        Assert.Equal(0.75, used["a1"] / used.Values.Sum(), 0.05);
    }

    [Theory]
    [InlineData("a2", 0.5)]
    [InlineData("b1", 0.5)]
    [InlineData("a2", 3600)]
    [InlineData("b1", 3600)]
    public void A_small_job_behind_a_huge_one_is_done_within_seconds(string small, double hugeItemSeconds)
    {
        Submit("a1", 9000, hugeItemSeconds);
        Run(60);
        Submit(small, 20, 0.1);
        Run(6);
        Assert.Equal(20 * 0.1, used[small], 0.01);
    }

    [Fact]
    public void A_group_stays_within_its_threads_and_is_told_why_it_waits()
    {
        rules = [new("a", 3, MaxThreads: 2), new("b", 1)];
        Submit("a1", 9000, 30);
        Run(1);
        Submit("a2", 9000, 30);
        Run(9);

        Assert.Equal(2 * 10, used.Values.Sum(), 0.01);
        JobStatus[] jobs = [new() { Job = "a1" }, new() { Job = "a2" }];
        var status = Board.Describe(new PoolStatus { Jobs = { jobs } }, node => node);
        Assert.Equal(["", "its group is at its limit of 2 threads"], status.Jobs.Select(job => job.WaitsFor));
    }

    private void Submit(string job, int items, double seconds)
    {
        itemSeconds[job] = seconds;
        Board.Share(rules, itemSeconds.Keys.ToDictionary(name => name, name => name[..1]));
        Board.Offer(Offer(job, items));
    }

    private void Run(int seconds)
    {
        var lastStep = step + seconds * StepsPerSecond;
        while (step < lastStep)
        {
            FinishItems();
            if (step % StepsPerSecond == 0)
                RenewLeases();
            StartItems();
            foreach (var item in running)
                used[item.Job] = used.GetValueOrDefault(item.Job) + 1.0 / StepsPerSecond;
            step++;
        }
    }

    private void FinishItems()
    {
        foreach (var item in running.FindAll(item => Age(item) >= itemSeconds[item.Job] - 1e-9))
        {
            running.Remove(item);
            Board.Report("node", Done(NumberOf(item.Lease), item.Job, Age(item)));
        }
    }

    private void RenewLeases()
    {
        var report = new NodeReport { Threads = Threads, Mark = Board.Mark };
        foreach (var item in running)
            report.Held.Add(
                new HeldItem
                {
                    Job = item.Job,
                    Key = item.Lease.Item.Key,
                    Seconds = Age(item),
                }
            );
        Board.Renew("node", report);
        Board.Tick();
    }

    private void StartItems()
    {
        running.AddRange(Board.Grant().Select(grant => new RunningItem(grant.Lease, step)));
        Assert.InRange(running.Count(item => !item.Lease.IsExpress), 0, Threads);
        Assert.InRange(running.Count(item => item.Lease.IsExpress), 0, 1);
    }

    private double Age(RunningItem item) => (double)(step - item.FirstStep) / StepsPerSecond;

    private sealed record RunningItem(ItemLeased Lease, int FirstStep)
    {
        public string Job => Lease.Job;
    }
}
