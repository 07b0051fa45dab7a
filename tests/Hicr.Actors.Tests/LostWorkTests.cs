using Hicr.Messages;
using Hicr.Seed.Coordination;

namespace Hicr.Actors.Tests;

/// <summary>What the lease board does when nodes fall silent or are lost, and when items fail.</summary>
public sealed class LostWorkTests : BoardTest
{
    [Fact]
    public void Only_a_node_that_stops_reporting_loses_its_leases()
    {
        Renew("quiet", 1, 0);
        for (var tick = 0; tick < LeaseBoard<string>.LeaseTicks; tick++)
        {
            Assert.Empty(Board.Tick());
            Renew("busy", 1, 0);
        }

        Assert.Equal(["quiet"], Board.Tick());
    }

    [Fact]
    public void A_node_that_has_missed_reports_is_given_nothing_until_it_speaks()
    {
        Renew("a", 1, 0);
        for (var tick = 0; tick < 3; tick++)
            Board.Tick();
        Board.Offer(Offer("j", 1));
        Assert.Empty(Grant());

        Renew("a", 1, 0);
        Assert.Equal(["a j0"], Grant());
    }

    [Fact]
    public void A_lease_that_never_arrived_goes_out_again_but_not_one_on_its_way()
    {
        Renew("a", 2, 0);
        Board.Offer(Offer("j", 2));
        Grant();
        Renew("a", 2, mark: 0);
        Assert.Empty(Grant());

        Renew("a", 2, Board.Mark, 0);
        Assert.Equal(["a j1"], Grant());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_new_coordinator_lets_running_items_run(bool isOfferFirst)
    {
        if (isOfferFirst)
            Board.Offer(Offer("j", 3));
        Renew("a", 2, 99, 0, 2);
        if (!isOfferFirst)
            Board.Offer(Offer("j", 3));
        Renew("b", 2, 99);

        Assert.Equal(["b j1"], Grant());
        Assert.Equal(3, Board.Find("j")!.Leased);
        Assert.True(Board.Report("a", Done(2)));
    }

    [Fact]
    public void Nodes_that_leave_in_order_count_against_no_item()
    {
        Board.Offer(Offer("j", 2));
        foreach (var node in "abcde")
        {
            Renew($"{node}", 2, 0);
            Assert.Equal(2, Grant().Length);
            Board.Lose($"{node}", isOrderly: true);
            Assert.Empty(Board.TakeVerdicts());
        }
    }

    [Fact]
    public void An_item_that_kills_three_nodes_fails_its_own_job_and_no_other()
    {
        Board.Offer(Offer("poisoned", 1));
        Board.Offer(Offer("innocent", 3));
        List<ItemFailed> failures = [];
        var killed = 0;
        var finished = 0;
        for (var round = 0; round < 20; round++)
        {
            var node = $"node{killed}";
            Board.Order(node, new(4, 0));
            var leases = Board.Grant().ConvertAll(grant => grant.Lease);
            if (leases.Exists(lease => lease.Job == "poisoned"))
            {
                Board.Lose(node);
                failures.AddRange(Board.TakeVerdicts());
                killed++;
            }
            else
            {
                finished += leases.Count(lease => Board.Report(node, Done(NumberOf(lease), lease.Job)));
            }
        }

        Assert.Equal(3, killed);
        Assert.Equal(3, finished);
        Assert.Equal("poisoned", Assert.Single(failures).Job);
        Assert.Contains($"3 nodes were lost while they ran the work item {Item(0).Key}", failures[0].Reason);
    }

    [Fact]
    public void A_busy_node_is_drained_for_an_item_that_must_run_alone()
    {
        Board.Order("busy", new(2, 0));
        Board.Offer(Offer("k", 2));
        Grant();
        Board.Offer(Offer("j", 1));
        foreach (var node in "ab")
        {
            Board.Order($"{node}", new(1, 0));
            Assert.Equal([$"{node} j0"], Grant());
            Board.Lose($"{node}");
        }

        Board.Offer(Offer("k", 9));
        Board.Report("busy", Done(0, "k"));
        Assert.Empty(Grant());
        Board.Report("busy", Done(1, "k"));
        Assert.Equal(["busy j0"], Grant());
        Board.Report("busy", Done(0));
        Assert.Equal(["busy k2", "busy k3"], Grant());
    }

    [Theory]
    [InlineData("abc", "abc")]
    [InlineData("a", "aaa")]
    public void A_failing_item_is_tried_three_times_on_other_nodes_if_there_are_any(string nodes, string expected)
    {
        foreach (var node in nodes)
            Board.Order($"{node}", new(1, 0));
        Board.Offer(Offer("j", 1));

        var failure = new ItemFailed("j", Item(0).Key, FailureKind.Fault, "why");
        var tried = "";
        var isFinal = false;
        while (!isFinal)
        {
            var node = Assert.Single(Board.Grant()).Node;
            tried += node;
            isFinal = Board.Report(node, failure);
        }

        Assert.Equal(expected, tried);
    }

    [Fact]
    public void Data_that_an_item_refuses_is_not_tried_again()
    {
        Board.Order("a", new(1, 0));
        Board.Offer(Offer("j", 1));
        Grant();
        Assert.True(Board.Report("a", new ItemFailed("j", Item(0).Key, FailureKind.Input, "why")));
    }
}
