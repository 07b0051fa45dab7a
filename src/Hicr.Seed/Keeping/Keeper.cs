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
/// The cluster singleton. It admits nodes to its coordinator, and keeps an aggregator running for every job that the
/// database says is running. It polls the database every second, which is also how an aggregator comes back after its
/// journal has failed.
/// </summary>
internal sealed class Keeper(PoolDatabase database, ILogger log, JournalRules rules) : UntypedActor, IWithTimers
{
    /// <summary>How often an item may fail, or take a node with it, before its job fails.</summary>
    public const int Attempts = 3;

    private readonly IActorRef coordinator = Context.Watch(Context.ActorOf(Coordinator.Props(Attempts), "coordinator"));
    private readonly Dictionary<string, JobWatch> jobs = [];

    /// <summary>The admitted nodes, each with its first report.</summary>
    private readonly Dictionary<IActorRef, NodeReport> nodes = [];

    /// <summary>The aggregators that have been told to stop and have not yet, each with its job.</summary>
    private readonly Dictionary<IActorRef, string> stopping = [];
    private bool isPolling;
    private bool mustPollAgain;
    private bool isDatabaseAway;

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
                SendChunk(wanted, Sender);
                break;
            case StatusWanted:
                coordinator.Forward(DescribeJobs());
                break;
            case SecondPassed:
                coordinator.Tell(message);
                Timers.StartSingleTimer(message, message, TimeSpan.FromSeconds(1));
                Poll(isUrgent: false);
                break;
            case JobsChanged:
                Poll(isUrgent: true);
                break;
            case Agenda agenda:
                Follow(agenda);
                break;
            case Status.Failure failure:
                OnPollFailed(failure.Cause);
                break;
            case Terminated ended:
                OnTerminated(ended.ActorRef);
                break;
            default:
                OnJobNews(message);
                break;
        }
    }

    private void OnJobNews(object message)
    {
        switch (message)
        {
            case JobProgressed progressed when SendersJob(progressed.Job) is { } job:
                if (job.Progress is null && progressed.Progress.ItemsOutdated > 0)
                    log.JobOutdated(progressed.Job);
                job.Progress = progressed.Progress;
                job.HasJournalFailed = false;
                break;
            case JobFinished finished when SendersJob(finished.Job) is { } job:
                job.Finish(finished);
                Poll(isUrgent: true);
                break;
            case JobFailed { Kind: FailureKind.JournalUnavailable } failed when SendersJob(failed.Job) is { } job:
                log.JournalFailed(failed.Job, failed.Reason);
                job.HasJournalFailed = true;
                break;
            case JobFailed failed when SendersJob(failed.Job) is { } job:
                var reason = failed.Kind is FailureKind.JournalUnreadable or FailureKind.Conflict
                    ? Agenda.Unreadable(failed.Reason)
                    : failed.Reason;
                job.Fail(failed with { Reason = reason });
                Poll(isUrgent: true);
                break;
        }
    }

    /// <summary>Null unless the sender is the job's present aggregator, since an earlier one's news is stale.</summary>
    private JobWatch? SendersJob(string name) =>
        jobs.TryGetValue(name, out var job) && Sender.Equals(job.Aggregator) ? job : null;

    /// <summary>The keeper's part of the pool's status. The coordinator adds the nodes and groups.</summary>
    private PoolStatus DescribeJobs()
    {
        var address = Akka.Cluster.Cluster.Get(Context.System).SelfAddress;
        return new PoolStatus
        {
            Coordinator = $"{address.Host}:{address.Port}",
            Jobs = { jobs.Values.Select(job => job.Status) },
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
    private void SendChunk(ChunkWanted wanted, IActorRef node) =>
        Task.Run(async () =>
        {
            var (count, data) = await new PartStore(database).CohortChunkAsync(wanted.CohortHash, wanted.Number);
            var chunk = new CohortChunk { Count = count, Data = UnsafeByteOperations.UnsafeWrap(data) };
            node.Tell(chunk, ActorRefs.NoSender);
        });

    /// <summary>
    /// Stores the jobs' endings and fetches the <see cref="Agenda"/>. Polls never overlap, so that no stale list can
    /// start a job that has just ended.
    /// </summary>
    /// <param name="isUrgent">Whether to poll again as soon as a poll that is under way has ended.</param>
    private void Poll(bool isUrgent)
    {
        if (isPolling)
        {
            mustPollAgain |= isUrgent;
            return;
        }

        isPolling = true;
        mustPollAgain = false;
        List<JobEnding> endings = [.. jobs.Values.Select(job => job.Ending).OfType<JobEnding>()];
        HashSet<string> started = [.. jobs.Keys.Where(HasAggregator)];
        Task.Run(() => Agenda.FetchAsync(database, endings, started))
            .PipeTo(Self, failure: error => new Status.Failure(error));
    }

    private void OnPollFailed(Exception error)
    {
        if (!isDatabaseAway)
            log.DatabaseAway(error.GetBaseException().Message);
        isDatabaseAway = true;
        isPolling = false;
    }

    private void Follow(Agenda agenda)
    {
        if (isDatabaseAway)
            log.DatabaseBack();
        isDatabaseAway = false;
        isPolling = false;

        foreach (var ending in agenda.Endings)
            log.JobEnded(ending.Job, ending.Failure?.Reason ?? "finished");

        var noLongerRunning = jobs.Keys.Except(agenda.Shares.Owners.Keys);
        var ended = agenda.Endings.Select(ending => ending.Job);
        foreach (var name in noLongerRunning.Union(ended).ToList())
            Stop(name);

        coordinator.Tell(agenda.Shares);
        foreach (var start in agenda.Starts)
        {
            if (!stopping.ContainsValue(start.Job) && !HasAggregator(start.Job))
                Start(start);
        }

        if (mustPollAgain)
            Poll(isUrgent: false);
    }

    private bool HasAggregator(string name) => jobs.GetValueOrDefault(name)?.Aggregator is not null;

    private void Start(JobToStart start)
    {
        if (jobs.TryAdd(start.Job, new JobWatch(start.Job)))
            log.JobStarted(start.Job);
        var aggregator = Context.ActorOf(Aggregator.Props(start.Job, coordinator, rules, start.Inherited));
        Context.Watch(aggregator);
        jobs[start.Job].Aggregator = aggregator;
        aggregator.Tell(new StartJob(start.Job, start.Description));
    }

    private void Stop(string name)
    {
        if (jobs.Remove(name, out var job) && job.Aggregator is { } aggregator)
        {
            // Its work is withdrawn once it has terminated, and so can offer no more.
            stopping[aggregator] = name;
            Context.Stop(aggregator);
        }
        else
            coordinator.Tell(new WorkWithdrawn(name));
    }

    private void OnTerminated(IActorRef actor)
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
