using System.Threading.Channels;
using Akka.Actor;
using Hicr.Messages;
using Hicr.Node;
using Hicr.Seed;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Coordination;

namespace Hicr.Cli.Local;

/// <summary>
/// A pool of one coordinator, one node and one job. Whatever happens to them becomes news, so that no run hangs.
/// </summary>
internal sealed class LocalPool : UntypedActor
{
    /// <summary>Journals hold this name.</summary>
    public const string Job = "fit";

    private readonly ChannelWriter<object> news;
    private readonly IActorRef coordinator;
    private readonly IActorRef node;
    private readonly IActorRef aggregator;
    private bool stopping;

    public LocalPool(int threads, ItemRunner runner, ChannelWriter<object> news)
    {
        this.news = news;
        coordinator = Context.Watch(Context.ActorOf(Coordinator.Props(), "coordinator"));
        node = Context.Watch(Context.ActorOf(NodeActor.Props(coordinator, threads, runner), "node"));
        aggregator = Context.Watch(Context.ActorOf(Aggregator.Props(Job, coordinator), "aggregator"));
    }

    public static Props Props(int threads, ItemRunner runner, ChannelWriter<object> news) =>
        Akka.Actor.Props.Create<LocalPool>(threads, runner, news);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case StartJob:
                aggregator.Tell(message);
                break;
            case WorkOffered:
                coordinator.Tell(message, aggregator);
                break;

            // Stopping follows the path of a result, so that each one already reported reaches the journal.
            case StopJob:
                stopping = true;
                node.Tell(PoisonPill.Instance);
                break;
            case Terminated ended when stopping && ended.ActorRef.Equals(node):
                coordinator.Tell(PoisonPill.Instance);
                break;
            case Terminated ended when stopping && ended.ActorRef.Equals(coordinator):
                aggregator.Tell(new StopJob(Job));
                break;
            case Terminated ended:
                Fail($"The {ended.ActorRef.Path.Name} stopped unexpectedly.");
                break;
            default:
                news.TryWrite(message);
                break;
        }
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            Fail(EngineFailure.Describe(error.GetBaseException(), "The analysis").Reason);
            return Directive.Stop;
        });

    protected override void PostStop() => Fail("The analysis stopped unexpectedly.");

    private void Fail(string reason) => news.TryWrite(new JobFailed(Job, FailureKind.Fault, reason));
}
