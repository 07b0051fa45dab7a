using Hicr.Actors.Tests.Schedules.Runtime;
using Hicr.Actors.Tests.Schedules.StandIns;
using Hicr.Seed.Coordination;
using Hicr.Seed.Keeping;
using Hicr.Seed.Storage;

namespace Hicr.Actors.Tests.Schedules;

/// <summary>One fault at a time, on the virtual clock, in a pool with one node of two threads.</summary>
public sealed class KeeperTests : IDisposable
{
    private const string Team = "team";

    /// <summary>Made by each test itself, because it must stay on one thread.</summary>
    private Pool Pool => field ??= CreatePool();

    private Timeline Time => Pool.Time;

    private Database Database => Pool.Database;

    public void Dispose() => Assert.Null(Pool.Referee.Objection);

    [Fact]
    public void A_job_that_cannot_be_read_says_so_and_holds_up_no_other()
    {
        var troubled = Submit("troubled");
        troubled.IsOutOfReach = true;
        AssertFinishes(Submit("other"));
        Assert.Equal("it cannot be read from the database", WaitOf(troubled));
        Assert.Empty(Pool.Status().Trouble);

        troubled.IsOutOfReach = false;
        AssertFinishes(troubled);
    }

    [Fact]
    public void An_ending_that_cannot_be_stored_is_tried_again()
    {
        var job = Submit("job");
        job.LockedUntil = 30;
        Time.Run(29);
        Assert.Equal("it has ended, which the database has yet to store", WaitOf(job));

        Database.AwayUntil = 40;
        Time.Run(10);
        Assert.True(job.IsRunning);
        AssertFinishes(job);
    }

    [Fact]
    public void A_list_that_was_read_before_a_job_ended_does_not_start_it_again()
    {
        var job = Submit("job");
        job.LockedUntil = 12;
        Time.Run(10);

        // The next poll reads that the job is running, and its answer comes after the ending's.
        Database.AnswerSeconds = 5;
        Time.Run(20);
        Assert.Equal(JobState.Finished, job.State);
        Assert.Null(Pool.Referee.Objection);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Polls_that_fail_or_hang_are_trouble_after_ten_seconds_and_until_one_answers(bool hangs)
    {
        Time.Run(0.5);
        if (hangs)
            Database.AnswerSeconds = 20;
        else
            Database.AwayUntil = 20;

        Time.Run(Poller.TroubleTicks - 1);
        Assert.Empty(Pool.Status().Trouble);
        Time.Run(1);
        Assert.Equal("The coordinator cannot read the list of jobs from the database.", Pool.Status().Trouble);

        Database.AnswerSeconds = 0;
        Time.Run(12);
        Assert.Empty(Pool.Status().Trouble);
    }

    [Fact]
    public void Items_that_run_through_a_failover_are_counted_once()
    {
        var job = Submit("job", itemSeconds: 100);
        Time.Run(20);
        Pool.StopKeeper(Pool.Keeper, isOrderly: true);
        Pool.StartKeeper();
        AssertFinishes(job);
        Time.Run(2);

        // Each of two threads loses the time between two reports, and may lose that until the job has been read.
        var truth = Pool.Referee.TrueUsageOf(Team);
        Assert.InRange(Database.UsageOf(Team).Seconds, truth.Seconds - (2 * 2), truth.Seconds);
        Assert.Equal(2, Database.UsageOf(Team).Items);
    }

    [Fact]
    public void Time_belongs_to_the_month_in_which_it_is_reported_and_counts_although_the_job_is_cancelled()
    {
        var job = Submit("job", itemSeconds: 1000);
        Time.Run(50.5);
        Pool.Cancel(job);
        Time.Run(2);

        // The month turns at 30 s. The node reports each whole second, and began its items in the first.
        Assert.InRange(Database.UsageOf(Team, "2030-01").Seconds, 2 * 28, 2 * 29);
        Assert.Equal(2 * 21, Database.UsageOf(Team, "2030-02").Seconds, tolerance: 1e-6);
    }

    [Fact]
    public void Usage_that_cannot_be_stored_holds_up_no_job_and_is_stored_later_and_then_left_alone()
    {
        Database.RefusesUsage = true;
        AssertFinishes(Submit("job"));
        Time.Run(5);
        Assert.Empty(Database.Usage);

        Database.RefusesUsage = false;
        Time.Run(2);
        Assert.Equal(Pool.Referee.TrueUsageOf(Team).Seconds, Database.UsageOf(Team).Seconds, tolerance: 1e-6);

        var writes = Database.UsageWrites;
        Time.Run(60);
        Assert.Equal(writes, Database.UsageWrites);
    }

    [Fact]
    public void A_keeper_that_stops_in_order_stores_the_last_of_its_usage()
    {
        Database.RefusesUsage = true;
        AssertFinishes(Submit("job"));
        Database.RefusesUsage = false;
        Pool.StopKeeper(Pool.Keeper, isOrderly: true);
        Assert.Equal(2, Database.UsageOf(Team).Items);
    }

    [Fact]
    public void A_node_that_joins_afresh_counts_once_among_a_jobs_machines()
    {
        var job = Pool.Submit(new Job("job", Team, Workload.ThirtyItems, itemSeconds: 1));
        Time.Run(5);
        Pool.Rejoin(Pool.Nodes[0], saysFarewell: false, seconds: 1);
        AssertFinishes(job);
        Assert.Equal(2, Assert.IsType<FinishedEnding>(job.Ending).ToResults().Threads);
    }

    private static Pool CreatePool()
    {
        var pool = new Pool(new VirtualSystem(), seed: 1, new FaultCounts());
        pool.Database.Groups.Add(new ShareRule(Team));
        pool.AddNode(threads: 2);
        return pool;
    }

    private Job Submit(string name, double itemSeconds = 1) =>
        Pool.Submit(new Job(name, Team, Workload.TwoItems, itemSeconds));

    private string WaitOf(Job job) => Pool.Status().Jobs.Single(status => status.Job == job.Name).WaitsFor;

    private void AssertFinishes(Job job)
    {
        Time.RunUntil(() => !job.IsRunning, seconds: 200);
        Assert.Equal(JobState.Finished, job.State);
    }
}
