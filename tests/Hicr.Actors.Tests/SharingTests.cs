using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Coordination;

namespace Hicr.Actors.Tests;

/// <summary>One node of eight threads on a simulated clock. A job belongs to the group named by its first letter.</summary>
public sealed class SharingTests : BoardTest
{
    private const int Threads = 8,
        StepsPerSecond = 20;
    private readonly Dictionary<string, double> itemSeconds = [],
        used = [];
    private readonly List<(ItemLeased Lease, int Started)> running = [];
    private ShareRule[] rules = [new("a", 3), new("b", 1)];
    private int now;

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
        var status = Board.Describe(
            new PoolStatus
            {
                Jobs =
                {
                    new JobStatus { Job = "a1" },
                    new JobStatus { Job = "a2" },
                },
            },
            node => node
        );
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
        for (var end = now + (seconds * StepsPerSecond); now < end; now++)
        {
            foreach (var one in running.Where(one => Age(one.Started) >= itemSeconds[one.Lease.Job] - 1e-9).ToList())
            {
                running.Remove(one);
                Board.Report("node", Done(NumberOf(one.Lease), one.Lease.Job, Age(one.Started)));
            }

            if (now % StepsPerSecond == 0)
            {
                var held = running.Select(one => new HeldItem
                {
                    Job = one.Lease.Job,
                    Key = one.Lease.Item.Key,
                    Seconds = Age(one.Started),
                });
                Board.Renew(
                    "node",
                    new NodeReport
                    {
                        Threads = Threads,
                        Mark = Board.Mark,
                        Held = { held },
                    }
                );
                Board.Tick();
            }

            running.AddRange(Board.Grant().Select(grant => (grant.Lease, now)));
            Assert.InRange(running.Count(one => !one.Lease.IsExpress), 0, Threads);
            Assert.InRange(running.Count(one => one.Lease.IsExpress), 0, 1);
            foreach (var (lease, _) in running)
                used[lease.Job] = used.GetValueOrDefault(lease.Job) + (1.0 / StepsPerSecond);
        }

        double Age(int started) => (double)(now - started) / StepsPerSecond;
    }
}
