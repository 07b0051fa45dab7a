using System.Collections.Concurrent;
using Akka.Actor;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Messages.Pool;

namespace Hicr.Node;

/// <summary>
/// Asks the coordinator for items, runs them on worker threads and sends the results. If it dies, only running time
/// is lost.
/// </summary>
internal sealed class NodeActor : UntypedActor, IWithTimers
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, CancellationTokenSource> jobCancellations = [];
    private readonly Dictionary<(string Job, string Key), Ticket> held = [];

    /// <summary>Filled by the worker threads, and emptied by the actor.</summary>
    private readonly ConcurrentQueue<ItemEnded> ended = [];

    /// <summary>For the worker threads, where <see cref="ActorBase.Self"/> cannot be read.</summary>
    private readonly IActorRef self;
    private readonly IActorRef coordinator;
    private readonly NodeIdentity? identity;
    private readonly Prefetch prefetch;
    private readonly WorkerThreads workers;

    /// <summary>An extra thread, for the items that must not wait behind others.</summary>
    private readonly Lazy<WorkerThreads> expressWorker;

    /// <summary>The last lease that the coordinator has announced. All up to it have arrived or are lost.</summary>
    private long mark;

    public NodeActor(IActorRef coordinator, int threads, ItemRunner runner, NodeIdentity? identity)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        this.coordinator = coordinator;
        this.identity = identity;
        self = Self;
        prefetch = new Prefetch(threads, IsRemote);
        workers = new WorkerThreads(threads, runner, OnItemEnded);
        expressWorker = new Lazy<WorkerThreads>(() => new WorkerThreads(count: 1, runner, OnItemEnded));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private bool IsRemote => identity is not null;

    /// <summary>
    /// Without an identity the coordinator is in this process, where no message is lost and no lease need be renewed.
    /// </summary>
    public static Props Props(IActorRef coordinator, int threads, ItemRunner runner, NodeIdentity? identity = null) =>
        Akka.Actor.Props.Create<NodeActor>(coordinator, threads, runner, identity);

    protected override void PreStart()
    {
        if (IsRemote)
            Self.Tell(ReportDue.Instance);
        else
            coordinator.Tell(prefetch.Order);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ItemLeased lease:
                Accept(lease);
                break;
            case ItemsLeased batch:
                foreach (var lease in batch.Leases)
                    Accept(lease);
                break;
            case ResultsDue:
                SendResults();
                break;
            case WorkWithdrawn withdrawn:
                Withdraw(withdrawn.Job);
                break;
            case ReportDue:
                Report();
                break;
            case ReportHeard heard:
                mark = heard.Mark;
                identity?.Activity.NoteContact();
                break;
            case NodeRefused refused:
                identity?.OnRefused(refused.Reason);
                break;
        }
    }

    protected override void PostStop()
    {
        SendResults();
        foreach (var cancellation in jobCancellations.Values)
            cancellation.Cancel();
        workers.Close();
        if (expressWorker.IsValueCreated)
            expressWorker.Value.Close();
        if (IsRemote)
            coordinator.Tell(new NodeLeaving());
    }

    private void Accept(ItemLeased lease)
    {
        identity?.Activity.NoteWork(hasWork: true);
        if (!jobCancellations.TryGetValue(lease.Job, out var cancellation))
        {
            cancellation = new CancellationTokenSource();
            jobCancellations.Add(lease.Job, cancellation);
        }

        var ticket = new Ticket(lease, cancellation.Token);
        if (!held.TryAdd((lease.Job, lease.Item.Key), ticket))
            return;
        var threads = lease.IsExpress ? expressWorker.Value : workers;
        threads.Add(ticket);
    }

    private void Withdraw(string job)
    {
        if (!jobCancellations.Remove(job, out var cancellation))
            return;
        cancellation.Cancel();
        Drop(ticket => ticket.Lease.Job == job);
    }

    /// <summary>Runs on a worker thread.</summary>
    private void OnItemEnded(ItemEnded item)
    {
        ended.Enqueue(item);

        // Waking the network for one result costs as much as a short item, so results gather while spares last.
        var canWait = IsRemote && !item.Ticket.Lease.IsExpress && HasPlentyQueued();
        if (!canWait)
            self.Tell(ResultsDue.Instance, ActorRefs.NoSender);
    }

    private bool HasPlentyQueued()
    {
        var order = prefetch.Order;
        return workers.Queued > order.Threads + (order.Spare / 4);
    }

    private void SendResults()
    {
        List<ItemDone> optima = [];
        while (ended.TryDequeue(out var item))
        {
            if (item.Ticket.Cancellation.IsCancellationRequested)
                continue;

            var lease = item.Ticket.Lease;
            held.Remove((lease.Job, lease.Item.Key));
            var hasOrderChanged = !lease.IsExpress && prefetch.Observe(item.Elapsed);
            if (hasOrderChanged)
                coordinator.Tell(prefetch.Order);

            // Other findings can be large, and travel singly.
            if (IsRemote && item.Report is ItemDone { Result.Finding: Optimum } done)
                optima.Add(done);
            else
                coordinator.Tell(item.Report);
        }

        foreach (var results in optima.Chunk(ItemsLeased.Most))
            coordinator.Tell(results is [var only] ? only : new ItemsDone(results));
    }

    /// <summary>Tells the coordinator which items the node holds, which renews their leases.</summary>
    private void Report()
    {
        SendResults();
        identity!.Activity.NoteWork(hasWork: held.Count > 0);

        // Spares that are stuck behind slow items go back, by being left out of the report.
        var wereSparesStuck = Drop(ticket => ticket.TryDropAfter(Prefetch.SlowItem));
        if (wereSparesStuck)
            prefetch.Stall();

        var report = new NodeReport
        {
            Compatibility = identity.Version,
            Machine = identity.Machine,
            Threads = prefetch.Order.Threads,
            Spare = prefetch.Order.Spare,
            Mark = mark,
            Process = identity.Process,
            Unreached = { identity.Unreached() },
        };
        foreach (var (item, ticket) in held)
            report.Held.Add(
                new HeldItem
                {
                    Job = item.Job,
                    Key = item.Key,
                    Seconds = ticket.RunningTime.TotalSeconds,
                }
            );
        coordinator.Tell(report);
        Timers.StartSingleTimer(key: ReportDue.Instance, ReportDue.Instance, ReportInterval);
    }

    /// <returns>Whether any item was dropped.</returns>
    private bool Drop(Func<Ticket, bool> isUnwanted)
    {
        var unwanted = held.Keys.Where(item => isUnwanted(held[item])).ToList();
        foreach (var item in unwanted)
            held.Remove(item);
        return unwanted.Count > 0;
    }

    /// <summary>A worker's signal that the results which have gathered should be sent.</summary>
    private sealed record ResultsDue : INoSerializationVerificationNeeded
    {
        public static readonly ResultsDue Instance = new();
    }

    /// <summary>The timer's signal for the next report.</summary>
    private sealed record ReportDue : INoSerializationVerificationNeeded
    {
        public static readonly ReportDue Instance = new();
    }
}
