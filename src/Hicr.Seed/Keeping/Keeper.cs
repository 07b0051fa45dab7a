using Akka.Actor;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Coordination;
using Hicr.Seed.Storage;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed.Keeping;

/// <summary>
/// The cluster singleton. It admits nodes to its coordinator, and keeps an aggregator running for every job that the
/// database says is running. It polls the database every second, which is also how an aggregator comes back after its
/// journal has failed.
/// </summary>
internal sealed class Keeper : UntypedActor, IWithTimers
{
    /// <summary>How often an item may fail, or take a node with it, before its job fails.</summary>
    public const int Attempts = 3;

    private readonly IKeeperStore store;
    private readonly ILogger log;
    private readonly UsageBook usage;
    private readonly IActorRef coordinator;
    private readonly Poller poller;
    private readonly JobRoster jobs;

    /// <summary>The admitted nodes, each with its first report.</summary>
    private readonly Dictionary<IActorRef, NodeReport> nodes = [];

    public Keeper(IKeeperStore store, ILogger log, JournalRules rules, TimeProvider clock)
    {
        this.store = store;
        this.log = log;
        usage = new UsageBook(store, clock, log);
        coordinator = Context.Watch(Context.ActorOf(Coordinator.Props(Attempts, usage.Add), "coordinator"));
        poller = new Poller(store, Self, log);
        jobs = new JobRoster(Context, coordinator, store, rules, log);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(PoolDatabase database, ILogger log, JournalRules rules) =>
        Props(new KeeperStore(database), log, rules, TimeProvider.System);

    /// <summary>The clock says only to which month compute time belongs.</summary>
    public static Props Props(IKeeperStore store, ILogger log, JournalRules rules, TimeProvider clock) =>
        Akka.Actor.Props.Create<Keeper>(store, log, rules, clock);

    protected override void PreStart()
    {
        log.Coordinating();
        Self.Tell(SecondPassed.Instance);
    }

    protected override void PostStop() => usage.Close();

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ItemDone done when nodes.TryGetValue(Sender, out var node):
                jobs.Find(done.Job)?.Credit(Sender, node);
                coordinator.Forward(done);
                break;
            case ItemsDone batch when nodes.TryGetValue(Sender, out var node):
                foreach (var done in batch.Results)
                    jobs.Find(done.Job)?.Credit(Sender, node);
                coordinator.Forward(batch);
                break;
            case WorkWanted order when nodes.ContainsKey(Sender):
                coordinator.Forward(new OrderChanged(order));
                break;
            case ItemFailed when nodes.ContainsKey(Sender):
                coordinator.Forward(message);
                break;
            case NodeLeaving:
                // The node may be forgotten already: news of its end can overtake this, which comes through a proxy.
                coordinator.Forward(message);
                break;
            case NodeReport report:
                Admit(report);
                break;
            case ChunkWanted wanted:
                _ = SendChunkAsync(wanted, Sender);
                break;
            case StatusWanted:
                coordinator.Forward(DescribeJobs());
                break;
            case SecondPassed:
                Tick();
                break;
            case JobsChanged:
                poller.Poll();
                break;
            case Polled polled:
                if (poller.Receive(polled) is { } shares)
                    jobs.Follow(shares);
                break;
            case Terminated ended:
                OnTerminated(ended.ActorRef);
                break;
            default:
                jobs.Receive(message);
                break;
        }
    }

    private void Tick()
    {
        Timers.StartSingleTimer(SecondPassed.Instance, SecondPassed.Instance, TimeSpan.FromSeconds(1));
        coordinator.Tell(SecondPassed.Instance);
        jobs.Tick();
        poller.Tick();
        usage.Store();
    }

    /// <summary>The keeper's part of the pool's status. The coordinator adds the nodes and groups.</summary>
    private PoolStatus DescribeJobs()
    {
        var address = ((ExtendedActorSystem)Context.System).Provider.DefaultAddress;
        return new PoolStatus
        {
            Coordinator = $"{address.Host}:{address.Port}",
            Jobs = { jobs.Statuses },
            Trouble = poller.Trouble,
        };
    }

    private void Admit(NodeReport report)
    {
        if (Compatibility.Refusal("node", report.Compatibility) is { } reason)
        {
            log.NodeRefused(Coordinator.AddressOf(Sender), report.Compatibility);
            Sender.Tell(new NodeRefused { Reason = reason });
            return;
        }

        if (nodes.TryAdd(Sender, report))
        {
            Context.Watch(Sender);
            log.NodeAdmitted(Coordinator.AddressOf(Sender), report.Machine, report.Threads);
        }

        coordinator.Forward(report);
    }

    /// <summary>If the database fails there is no answer, and the node asks again.</summary>
    private async Task SendChunkAsync(ChunkWanted wanted, IActorRef node) =>
        node.Tell(await store.ReadChunkAsync(wanted).ConfigureAwait(false), ActorRefs.NoSender);

    private void OnTerminated(IActorRef actor)
    {
        // The offers went with the coordinator. This restarts the keeper, and so every aggregator.
        if (actor.Equals(coordinator))
            throw new InvalidOperationException("The coordinator has failed.");
        nodes.Remove(actor);
        jobs.OnTerminated(actor);
    }
}
