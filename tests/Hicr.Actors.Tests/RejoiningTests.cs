using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Coordination;

namespace Hicr.Actors.Tests;

/// <summary>Nodes that are lost while their processes live on. The nodes a1 and a2 are the one process a.</summary>
public sealed class RejoiningTests : BoardTest
{
    public RejoiningTests() => Board.Offer(Offer("j", 1));

    [Fact]
    public void A_process_that_joins_afresh_gets_its_items_again_at_once()
    {
        foreach (var node in (string[])["a1", "a2", "a3", "a4", "a5"])
        {
            Report(node);
            Assert.Equal([$"{node} j0"], Grant());
        }

        Assert.Equal(["a5"], Board.Nodes);
        Assert.Equal(4, Assert.Single(Status().Nodes).Rejoins);
    }

    [Theory]
    [InlineData("a1 a2 a3 a4 a5", 4)]
    [InlineData("a1 a1 a1 a1 a1", 0)]
    [InlineData("a1 b1 a2 b2 a3 b3", 2)]
    public void Losses_of_a_process_that_comes_back_count_against_no_item(string nodes, int rejoins)
    {
        var names = nodes.Split(' ');
        foreach (var node in names[..^1])
            LoseWithItem(node);
        Report(names[^1]);

        Assert.Empty(Wait(Suspects<string>.GraceTicks));
        Assert.Equal(rejoins, Assert.Single(Status().Nodes).Rejoins);
    }

    [Fact]
    public void Three_processes_that_stay_away_fail_the_job_after_a_time_of_grace()
    {
        foreach (var node in (string[])["a1", "b1", "c1"])
            LoseWithItem(node);
        Report("d1");
        Board.Offer(Offer("j", 1));

        Assert.Empty(Grant());
        Assert.Contains("unless one of them comes back", Assert.Single(Status().Jobs).WaitsFor);
        Assert.Empty(Wait(Suspects<string>.GraceTicks - 1));
        Assert.Contains("3 nodes were lost", Assert.Single(Wait(1)).Reason);
        Assert.Empty(Wait(1));
    }

    [Fact]
    public void One_of_three_that_comes_back_in_time_earns_the_item_one_more_attempt()
    {
        foreach (var node in (string[])["a1", "b1", "c1"])
            LoseWithItem(node);
        Assert.Empty(Wait(Suspects<string>.GraceTicks - 1));

        LoseWithItem("b2");
        Assert.Empty(Wait(Suspects<string>.GraceTicks - 1));
        Assert.Single(Wait(1));
    }

    [Fact]
    public void Nodes_that_name_no_process_are_not_taken_for_one()
    {
        Renew("a", 1, 0);
        Renew("b", 1, 0);
        Assert.Equal([0, 0], Status().Nodes.Select(node => node.Rejoins));
    }

    [Fact]
    public void A_late_order_does_not_bring_back_a_node_that_has_joined_afresh()
    {
        Report("a1");
        Report("a2");
        Board.ChangeOrder("a1", new WorkWanted(1, 1));
        Assert.Equal(["a2"], Board.Nodes);
    }

    [Theory]
    [InlineData(Processes<string>.MemoryTicks, 1)]
    [InlineData(Processes<string>.MemoryTicks + 1, 0)]
    public void A_process_is_forgotten_after_a_long_silence(int ticks, int rejoins)
    {
        LoseWithItem("a1");
        Wait(ticks);
        Report("a2");
        Assert.Equal(rejoins, Assert.Single(Status().Nodes).Rejoins);
    }

    [Fact]
    public void The_status_names_the_members_that_a_node_last_said_it_cannot_reach()
    {
        Report("a1", "b:4053", "c:4053");
        Assert.Equal(["b:4053", "c:4053"], Assert.Single(Status().Nodes).Unreached);
        Report("a1");
        Assert.Empty(Assert.Single(Status().Nodes).Unreached);
    }

    private void Report(string node, params string[] unreached) =>
        Board.Renew(
            node,
            new NodeReport
            {
                Process = node[..1],
                Threads = 1,
                Unreached = { unreached },
            }
        );

    private void LoseWithItem(string node)
    {
        Report(node);
        Assert.Equal([$"{node} j0"], Grant());
        Board.Lose(node);
    }

    private List<ItemFailed> Wait(int ticks)
    {
        for (var tick = 0; tick < ticks; tick++)
            Board.Tick();
        return Board.TakeVerdicts();
    }

    private PoolStatus Status() =>
        Board.Describe(new PoolStatus { Jobs = { new JobStatus { Job = "j" } } }, node => node);
}
