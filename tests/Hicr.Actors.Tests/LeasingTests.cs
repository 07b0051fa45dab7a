using Hicr.Engine.BaseHazards;
using Hicr.Engine.Planning;
using Hicr.Messages;
using Hicr.Node;
using Hicr.Seed;
using Hicr.Seed.Coordination;

namespace Hicr.Actors.Tests;

public sealed class LeasingTests
{
    private readonly LeaseBoard<string> board = new();

    [Fact]
    public void Idle_threads_come_before_spares_and_a_stage_ends_evenly()
    {
        board.Order("a", new(2, 8));
        board.Order("b", new(2, 8));
        board.Offer(Offer("j", 5));
        Assert.Equal(["a j0", "a j1", "b j2", "b j3"], Grant());

        board.Report("b", Done(3));
        Assert.Equal(["b j4"], Grant());
    }

    [Fact]
    public void Spares_go_out_while_there_is_plenty()
    {
        board.Order("a", new(1, 2));
        board.Order("b", new(1, 0));
        board.Offer(Offer("j", 100));
        Assert.Equal(["a j0", "b j1", "a j2", "a j3"], Grant());
    }

    [Fact]
    public void A_lost_nodes_items_go_out_again_and_only_the_first_answer_counts()
    {
        board.Order("a", new(2, 0));
        board.Offer(Offer("j", 3));
        Grant();
        board.Lose("a");
        Assert.True(board.Report("a", Done(0)));

        board.Order("b", new(1, 0));
        Assert.Equal(["b j1"], Grant());
        Assert.True(board.Report("a", Done(1)));
        Assert.False(board.Report("b", Done(1)));
        Assert.Equal(["b j2"], Grant());
    }

    [Fact]
    public void A_repeated_offer_repeats_no_work_and_recalls_what_is_not_stored()
    {
        board.Order("a", new(3, 0));
        board.Offer(Offer("j", 4));
        Grant();
        board.Report("a", Done(0));
        board.Report("a", Done(1));

        var queue = board.Offer(Offer("j", 4));
        board.Acknowledge(new ResultsStored("j", [Item(0).Key]));

        Assert.Equal(["a j3"], Grant());
        Assert.Equal(Item(1).Key, Assert.Single(queue.Unstored).Key);
    }

    [Fact]
    public void Jobs_take_turns_and_a_withdrawn_one_frees_its_threads()
    {
        board.Order("a", new(3, 0));
        board.Offer(Offer("j", 9));
        board.Offer(Offer("k", 9));
        Assert.Equal(["a j0", "a k0", "a j1"], Grant());

        board.Withdraw("j");
        Assert.False(board.Report("a", Done(0)));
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

    private static StartItem Item(int restart) => new(new Cell("latent-class", Baseline.Even, 1, 1), restart);

    private static WorkOffered Offer(string job, int items) =>
        new(job, new ItemContext("abc", new FitSettings().ForItems()), [.. Enumerable.Range(0, items).Select(Item)]);

    private static ItemDone Done(int restart) => new("j", new ItemResult(Item(restart).Key, null, [], 1));

    private string[] Grant() =>
        [.. board.Grant().Select(grant => $"{grant.Node} {grant.Lease.Job}{((StartItem)grant.Lease.Item).Restart}")];
}
