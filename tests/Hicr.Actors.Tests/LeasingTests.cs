using Hicr.Messages;
using Hicr.Node;
using Hicr.Seed;

namespace Hicr.Actors.Tests;

/// <summary>Which node gets which item while nothing goes wrong. An order is for so many threads and spares.</summary>
public sealed class LeasingTests : BoardTest
{
    [Fact]
    public void Idle_threads_come_before_spares_and_a_stage_ends_evenly()
    {
        Board.Order("a", new(2, 8));
        Board.Order("b", new(2, 8));
        Board.Offer(Offer("j", 5));
        Assert.Equal(["a j0", "a j1", "b j2", "b j3"], Grant());

        Board.Report("b", Done(3));
        Assert.Equal(["b j4"], Grant());
    }

    [Fact]
    public void Spares_go_out_while_there_is_plenty()
    {
        Board.Order("a", new(1, 2));
        Board.Order("b", new(1, 0));
        Board.Offer(Offer("j", 100));
        Assert.Equal(["a j0", "b j1", "a j2", "a j3"], Grant());
    }

    [Fact]
    public void A_lost_nodes_items_go_out_again_and_only_the_first_answer_counts()
    {
        Board.Order("a", new(2, 0));
        Board.Offer(Offer("j", 3));
        Grant();
        Board.Lose("a");
        Assert.True(Board.Report("a", Done(0)));

        Board.Order("b", new(1, 0));
        Assert.Equal(["b j1"], Grant());
        Assert.True(Board.Report("a", Done(1)));
        Assert.False(Board.Report("b", Done(1)));
        Assert.Equal(["b j2"], Grant());
    }

    [Fact]
    public void A_repeated_offer_repeats_no_work_and_recalls_what_is_not_stored()
    {
        Board.Order("a", new(3, 0));
        Board.Offer(Offer("j", 4));
        Grant();
        Board.Report("a", Done(0));
        Board.Report("a", Done(1));

        var queue = Board.Offer(Offer("j", 4));
        Board.Acknowledge(new ResultsStored("j", [Item(0).Key]));

        Assert.Equal(["a j3"], Grant());
        Assert.Equal(Item(1).Key, Assert.Single(queue.Unstored).Key);
    }

    [Fact]
    public void Jobs_take_turns_and_a_withdrawn_one_frees_its_threads()
    {
        Board.Order("a", new(3, 0));
        Board.Offer(Offer("j", 9));
        Board.Offer(Offer("k", 9));
        Assert.Equal(["a j0", "a k0", "a j1"], Grant());

        Board.Withdraw("j");
        Assert.False(Board.Report("a", Done(0)));
        Assert.Equal(["a k1", "a k2"], Grant());
    }

    [Theory]
    [InlineData(0, 32)]
    [InlineData(2, 32)]
    [InlineData(500, 2)]
    [InlineData(60_000, 0)]
    public void A_node_keeps_many_short_items_in_hand_and_no_slow_ones(int milliseconds, int spare)
    {
        var prefetch = new Prefetch(2);
        prefetch.Observe(TimeSpan.FromMilliseconds(milliseconds));
        Assert.Equal(new WorkWanted(2, spare), prefetch.Order);
    }
}
