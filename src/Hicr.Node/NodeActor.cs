using Akka.Actor;
using Hicr.Messages;

namespace Hicr.Node;

/// <summary>Asks the coordinator for items, runs them off the dispatcher and reports. Nothing is lost with it but running time.</summary>
internal sealed class NodeActor : UntypedActor
{
    private readonly Dictionary<string, CancellationTokenSource> jobs = [];
    private readonly IActorRef coordinator;
    private readonly Prefetch prefetch;
    private readonly WorkerThreads workers;

    public NodeActor(IActorRef coordinator, int threads, ItemRunner runner)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        this.coordinator = coordinator;
        prefetch = new Prefetch(threads);
        var self = Self;
        workers = new WorkerThreads(threads, runner, ended => self.Tell(ended, ActorRefs.NoSender));
    }

    public static Props Props(IActorRef coordinator, int threads, ItemRunner runner) =>
        Akka.Actor.Props.Create<NodeActor>(coordinator, threads, runner);

    protected override void PreStart() => coordinator.Tell(prefetch.Order);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ItemLeased lease:
                if (!jobs.TryGetValue(lease.Job, out var job))
                    jobs[lease.Job] = job = new CancellationTokenSource();
                workers.Add(lease, job.Token);
                break;
            case ItemEnded ended:
                if (prefetch.Observe(ended.Elapsed))
                    coordinator.Tell(prefetch.Order);
                coordinator.Tell(ended.Report);
                break;
            case WorkWithdrawn withdrawn:
                if (jobs.Remove(withdrawn.Job, out var unwanted))
                    unwanted.Cancel();
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    protected override void PostStop()
    {
        foreach (var job in jobs.Values)
            job.Cancel();
        workers.Close();
    }
}
