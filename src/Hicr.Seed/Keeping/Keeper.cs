using Akka.Actor;
using Google.Protobuf;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Coordination;
using Hicr.Seed.Storage;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed.Keeping;

/// <summary>
/// The cluster singleton. It admits nodes to its coordinator, and keeps an aggregator running for every job that the database says
/// is running. It looks every second, which is also how an aggregator comes back after its journal has failed.
/// </summary>
internal sealed class Keeper(PoolDatabase database, ILogger log, JournalRules rules) : UntypedActor, IWithTimers
{
    public const int Attempts = 3;

    private readonly IActorRef coordinator = Context.Watch(Context.ActorOf(Coordinator.Props(Attempts), "coordinator"));
    private readonly Dictionary<string, JobWatch> jobs = [];
    private readonly Dictionary<IActorRef, NodeReport> nodes = [];
    private readonly Dictionary<IActorRef, string> stopping = [];
    private bool isLooking,
        mustLookAgain,
        isDatabaseAway;

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(PoolDatabase database, ILogger log, JournalRules rules) =>
        Akka.Actor.Props.Create<Keeper>(database, log, rules);

    protected override void PreStart()
    {
        log.Coordinating();
        Self.Tell(SecondPassed.Instance);
    }

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ItemDone done when nodes.TryGetValue(Sender, out var node):
                jobs.GetValueOrDefault(done.Job)?.Nodes.TryAdd(Sender, node);
                coordinator.Forward(done);
                break;
            case WorkWanted or ItemFailed when nodes.ContainsKey(Sender):
            // The news of a node's end can overtake its farewell, which goes by way of a proxy.
            case NodeLeaving:
                coordinator.Forward(message);
                break;
            case NodeReport report:
                Admit(report);
                break;
            case ChunkWanted wanted:
                Serve(wanted, Sender);
                break;
            case StatusWanted:
                var self = Akka.Cluster.Cluster.Get(Context.System).SelfAddress;
                coordinator.Forward(
                    new PoolStatus
                    {
                        Coordinator = $"{self.Host}:{self.Port}",
                        Jobs = { jobs.Values.Select(job => job.Status) },
                    }
                );
                break;
            case SecondPassed:
                coordinator.Tell(message);
                Timers.StartSingleTimer(message, message, TimeSpan.FromSeconds(1));
                Look(isUrgent: false);
                break;
            case JobsChanged:
                Look(isUrgent: true);
                break;
            case Agenda agenda:
                Follow(agenda);
                break;
            case Status.Failure failure:
                if (!isDatabaseAway)
                    log.DatabaseAway(failure.Cause.GetBaseException().Message);
                (isLooking, isDatabaseAway) = (false, true);
                break;
            case Terminated ended:
                Forget(ended.ActorRef);
                break;
            default:
                OnNews(message);
                break;
        }
    }

    private void OnNews(object message)
    {
        switch (message)
        {
            case JobProgressed progressed when Watch(progressed.Job) is { } job:
                (job.Progress, job.HasJournalFailed) = (progressed.Progress, false);
                break;
            case JobFinished finished when Watch(finished.Job) is { } job:
                job.Finish(finished);
                Look(isUrgent: true);
                break;
            case JobFailed { Kind: FailureKind.JournalUnavailable } failed when Watch(failed.Job) is { } job:
                log.JournalFailed(failed.Job, failed.Reason);
                job.HasJournalFailed = true;
                break;
            case JobFailed failed when Watch(failed.Job) is { } job:
                var reason = failed.Kind is FailureKind.JournalUnreadable or FailureKind.Conflict
                    ? Agenda.Unreadable(failed.Reason)
                    : failed.Reason;
                job.Ending = new JobEnding(failed.Job, failed with { Reason = reason }, null);
                Look(isUrgent: true);
                break;
        }

        JobWatch? Watch(string job) =>
            jobs.GetValueOrDefault(job) is { } watch && Sender.Equals(watch.Aggregator) ? watch : null;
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
            log.NodeAdmitted(Coordinator.AddressOf(Context.Watch(Sender)), report.Machine, report.Threads);
        coordinator.Forward(report);
    }

    /// <summary>If the database fails there is no answer, and the node asks again.</summary>
    private void Serve(ChunkWanted wanted, IActorRef node) =>
        Task.Run(async () =>
        {
            var (count, data) = await new PartStore(database).CohortChunkAsync(wanted.CohortHash, wanted.Number);
            node.Tell(
                new CohortChunk { Count = count, Data = UnsafeByteOperations.UnsafeWrap(data) },
                ActorRefs.NoSender
            );
        });

    /// <summary>One look at a time, so that no stale list can start a job that has just ended.</summary>
    private void Look(bool isUrgent)
    {
        mustLookAgain = isLooking && (mustLookAgain || isUrgent);
        if (isLooking)
            return;
        isLooking = true;
        List<JobEnding> endings = [.. jobs.Values.Select(job => job.Ending).OfType<JobEnding>()];
        HashSet<string> started = [.. jobs.Where(job => job.Value.Aggregator is not null).Select(job => job.Key)];
        Task.Run(() => Agenda.FetchAsync(database, endings, started))
            .PipeTo(Self, failure: error => new Status.Failure(error));
    }

    private void Follow(Agenda agenda)
    {
        if (isDatabaseAway)
            log.DatabaseBack();
        (isLooking, isDatabaseAway) = (false, false);
        foreach (var ending in agenda.Endings)
            log.JobEnded(ending.Job, ending.Failure?.Reason ?? "finished");
        foreach (
            var name in jobs
                .Keys.Except(agenda.Shares.Owners.Keys)
                .Union(agenda.Endings.Select(ending => ending.Job))
                .ToList()
        )
        {
            if (!jobs.Remove(name, out var job) || job.Aggregator is not { } aggregator)
            {
                coordinator.Tell(new WorkWithdrawn(name));
                continue;
            }

            // Its work is withdrawn once it can offer no more.
            stopping[aggregator] = name;
            Context.Stop(aggregator);
        }

        coordinator.Tell(agenda.Shares);
        foreach (
            var start in agenda.Starts.Where(start =>
                !stopping.ContainsValue(start.Job) && jobs.GetValueOrDefault(start.Job)?.Aggregator is null
            )
        )
            Start(start);
        if (mustLookAgain)
            Look(isUrgent: false);
    }

    private void Start(JobToStart start)
    {
        if (jobs.TryAdd(start.Job, new JobWatch(start.Job)))
            log.JobStarted(start.Job);
        var aggregator = Context.Watch(
            Context.ActorOf(Aggregator.Props(start.Job, coordinator, rules, start.Inherited))
        );
        jobs[start.Job].Aggregator = aggregator;
        aggregator.Tell(new StartJob(start.Job, start.Description));
    }

    private void Forget(IActorRef actor)
    {
        // The offers went with the coordinator. This restarts the keeper, and so every aggregator.
        if (actor.Equals(coordinator))
            throw new InvalidOperationException("The coordinator has failed.");
        nodes.Remove(actor);
        if (stopping.Remove(actor, out var stopped))
            coordinator.Tell(new WorkWithdrawn(stopped));
        foreach (var job in jobs.Values.Where(job => actor.Equals(job.Aggregator)))
            job.Aggregator = null;
    }
}
