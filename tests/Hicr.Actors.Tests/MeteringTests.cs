using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Coordination;

namespace Hicr.Actors.Tests;

/// <summary>How much compute time the board counts for one item on one node.</summary>
public sealed class MeteringTests : BoardTest
{
    private double Seconds => Assert.Single(Board.Groups).Seconds;

    [Fact]
    public void An_item_counts_as_it_runs_and_a_duplicate_result_adds_nothing()
    {
        Start();
        ReportRunning(4);
        Assert.Equal(4, Seconds);

        Board.Report("a", Done(0, seconds: 4.5));
        Board.Report("a", Done(0, seconds: 4.5));
        Assert.Equal(4.5, Seconds);
    }

    [Fact]
    public void An_item_from_an_earlier_coordinator_counts_from_its_first_report()
    {
        Board.Offer(Offer("j", 1));
        ReportRunning(100);
        ReportRunning(101);
        Board.Report("a", Done(0, seconds: 101.5));
        Assert.Equal(1.5, Seconds);
    }

    [Fact]
    public void A_node_that_was_given_up_for_lost_is_not_paid_twice()
    {
        Start();
        ReportRunning(4);
        Board.Lose("a");
        ReportRunning(20);
        ReportRunning(21);
        Assert.Equal(5, Seconds);
    }

    [Fact]
    public void An_item_that_runs_on_while_its_job_is_cancelled_and_taken_up_counts_once()
    {
        Start();
        ReportRunning(4);
        Board.Withdraw("j");
        Assert.Equal(4, Seconds);

        Board.Offer(Offer("j", 1));
        Assert.Equal(["a j0"], Grant());
        ReportRunning(6);
        Assert.Equal(6, Seconds);
    }

    [Fact]
    public void Every_attempt_of_a_failing_item_counts()
    {
        Start();
        ReportRunning(4);
        Board.Report("a", new ItemFailed("j", Item(0).Key, FailureKind.Fault, "why"));
        Grant();
        ReportRunning(1);
        Assert.Equal(5, Seconds);
    }

    [Fact]
    public void Only_a_job_that_has_an_owner_adds_to_the_usage()
    {
        List<string> groups = [];
        var board = new LeaseBoard<string>(onUsage: (group, _, _) => groups.Add(group));
        board.Share([new ShareRule("team")], new Dictionary<string, string> { ["owned"] = "team" });
        foreach (var job in (string[])["owned", "cancelled"])
        {
            board.Offer(Offer(job, 1));
            board.Report("a", Done(0, job));
        }

        Assert.Equal(["team"], groups);
    }

    private void Start()
    {
        Renew("a", 1, 0);
        Board.Offer(Offer("j", 1));
        Assert.Equal(["a j0"], Grant());
    }

    private void ReportRunning(double seconds)
    {
        var held = new HeldItem
        {
            Job = "j",
            Key = Item(0).Key,
            Seconds = seconds,
        };
        Board.Renew("a", new NodeReport { Threads = 1, Held = { held } });
    }
}
