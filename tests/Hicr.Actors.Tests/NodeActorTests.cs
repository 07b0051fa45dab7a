using System.Threading.Channels;
using Akka.Actor;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Search;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Node;

namespace Hicr.Actors.Tests;

/// <summary>A node of one thread, with the test in the coordinator's place.</summary>
public sealed class NodeActorTests : BoardTest
{
    private readonly Channel<object> heard = Channel.CreateUnbounded<object>();

    [Fact]
    public async Task Behind_a_slow_item_an_express_one_runs_and_a_spare_goes_back()
    {
        using var system = ActorSystem.Create("test", "akka { loglevel = OFF, stdout-loglevel = OFF }");
        var coordinator = system.ActorOf(Props.Create<AggregatorTests.Listener>(heard.Writer));
        var identity = new NodeIdentity("here", "v", _ => { });
        var node = system.ActorOf(NodeActor.Props(coordinator, 1, Run, identity));
        var context = Offer("j", 0).Context;
        node.Tell(new ItemLeased("j", context, Item(0)));
        await NextAsync<NodeReport>(report => report.Held is [{ Seconds: > 0 }]);
        node.Tell(new ItemLeased("j", context, Item(1)));
        node.Tell(new ItemLeased("j", context, Item(2), IsExpress: true));

        var done = await NextAsync<ItemDone>(_ => true);
        Assert.Equal(Item(2).Key, done.Result.Key);
        var stalled = await NextAsync<NodeReport>(report => report.Spare == 0);
        Assert.Equal(Item(0).Key, Assert.Single(stalled.Held).Key);
        Assert.Equal(identity.Process, stalled.Process);
        Assert.False(identity.Activity.HasIdledFor(TimeSpan.Zero));
        system.Stop(node);
        await NextAsync<NodeLeaving>(_ => true);

        // The first item runs until the node is stopped.
        static ItemResult Run(ItemContext context, WorkItem item, CancellationToken cancellation)
        {
            if (item.Key == Item(0).Key)
                cancellation.WaitHandle.WaitOne();
            return new ItemResult(item.Key, new CurvatureRows([]), 1);
        }
    }

    [Fact]
    public async Task Every_item_of_a_batch_is_answered_once_and_short_ones_together()
    {
        using var system = ActorSystem.Create("test", "akka { loglevel = OFF, stdout-loglevel = OFF }");
        var coordinator = system.ActorOf(Props.Create<AggregatorTests.Listener>(heard.Writer));
        var node = system.ActorOf(NodeActor.Props(coordinator, 1, Run, new NodeIdentity("here", "v", _ => { })));
        ItemLeased[] leases =
        [
            .. Enumerable.Range(0, 100).Select(i => new ItemLeased("j", Offer("j", 0).Context, Item(i))),
        ];
        node.Tell(new ItemsLeased(leases));

        List<IReadOnlyList<ItemDone>> answers = [];
        while (answers.Sum(answer => answer.Count) < leases.Length)
        {
            var message = await NextAsync<IMessage>(message => message is ItemDone or ItemsDone);
            answers.Add(message is ItemsDone batch ? batch.Results : [(ItemDone)message]);
        }

        var keys = answers.SelectMany(answer => answer).Select(done => done.Result.Key);
        Assert.Equal(leases.Select(lease => lease.Item.Key), keys);
        Assert.Contains(answers, answer => answer.Count > 1);

        static ItemResult Run(ItemContext context, WorkItem item, CancellationToken cancellation) =>
            new(item.Key, new Optimum(new Fit(1, -1, [], default)), 1);
    }

    private async Task<T> NextAsync<T>(Func<T, bool> matches)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (true)
        {
            if (await heard.Reader.ReadAsync(patience.Token) is T message && matches(message))
                return message;
        }
    }
}
