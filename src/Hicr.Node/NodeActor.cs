using System.Collections.Concurrent;
using Akka.Actor;
using Hicr.Messages;
using Hicr.Messages.Pool;

namespace Hicr.Node;

/// <summary>What a node tells a pool about itself, and what it does if the pool turns it away.</summary>
internal sealed record NodeIdentity(string Machine, string Version, Action<string> OnRefused);

/// <summary>Asks the coordinator for items, runs them off the dispatcher and reports. Nothing is lost with it but running time.</summary>
internal sealed class NodeActor : UntypedActor, IWithTimers
{
    private readonly Dictionary<string, CancellationTokenSource> jobs = [];
    private readonly Dictionary<(string Job, string Key), Ticket> held = [];
    private readonly ConcurrentQueue<ItemEnded> ended = [];
    private readonly IActorRef coordinator;
    private readonly NodeIdentity? identity;
    private readonly Prefetch prefetch;
    private readonly WorkerThreads workers;
    private readonly Lazy<WorkerThreads> express;
    private long mark;

    public NodeActor(IActorRef coordinator, int threads, ItemRunner runner, NodeIdentity? identity)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        this.coordinator = coordinator;
        this.identity = identity;
        prefetch = new Prefetch(threads, isRemote: identity is not null);
        var self = Self;
        workers = new(threads, runner, OnEnded);
        express = new(() => new(1, runner, OnEnded));

        // Waking the network for one result costs as much as a short item, so they go in bursts while there are plenty of spares.
        void OnEnded(ItemEnded item)
        {
            ended.Enqueue(item);
            if (
                identity is null
                || item.Ticket.Lease.IsExpress
                || workers!.Queued <= threads + (prefetch.Order.Spare / 4)
            )
                self.Tell(ResultsDue.Instance, ActorRefs.NoSender);
        }
    }

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>Without an identity the coordinator is in this process, where no message is lost and no lease need be renewed.</summary>
    public static Props Props(IActorRef coordinator, int threads, ItemRunner runner, NodeIdentity? identity = null) =>
        Akka.Actor.Props.Create<NodeActor>(coordinator, threads, runner, identity);

    protected override void PreStart()
    {
        if (identity is null)
            coordinator.Tell(prefetch.Order);
        else
            Self.Tell(ReportDue.Instance);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ItemLeased lease:
                Accept(lease);
                break;
            case ResultsDue:
                SendResults();
                break;
            case WorkWithdrawn withdrawn when jobs.Remove(withdrawn.Job, out var unwanted):
                unwanted.Cancel();
                Drop(ticket => ticket.Lease.Job == withdrawn.Job);
                break;
            case ReportDue:
                Report();
                break;
            case ReportHeard heard:
                mark = heard.Mark;
                break;
            case NodeRefused refused:
                identity?.OnRefused(refused.Reason);
                break;
        }
    }

    protected override void PostStop()
    {
        SendResults();
        foreach (var job in jobs.Values)
            job.Cancel();
        workers.Close();
        if (express.IsValueCreated)
            express.Value.Close();
        if (identity is not null)
            coordinator.Tell(new NodeLeaving());
    }

    private void Accept(ItemLeased lease)
    {
        if (!jobs.TryGetValue(lease.Job, out var job))
            jobs[lease.Job] = job = new CancellationTokenSource();
        var ticket = new Ticket(lease, job.Token);
        if (held.TryAdd((lease.Job, lease.Item.Key), ticket))
            (lease.IsExpress ? express.Value : workers).Add(ticket);
    }

    private void SendResults()
    {
        while (ended.TryDequeue(out var item))
        {
            if (item.Ticket.Cancellation.IsCancellationRequested)
                continue;
            held.Remove((item.Ticket.Lease.Job, item.Ticket.Lease.Item.Key));
            if (!item.Ticket.Lease.IsExpress && prefetch.Observe(item.Elapsed))
                coordinator.Tell(prefetch.Order);
            coordinator.Tell(item.Report);
        }
    }

    private void Report()
    {
        SendResults();

        // Spares that are stuck behind slow items go back, by being left out of the report.
        if (Drop(ticket => ticket.TryDropAfter(Prefetch.Slow)))
            prefetch.Stall();
        coordinator.Tell(
            new NodeReport
            {
                Compatibility = identity!.Version,
                Machine = identity.Machine,
                Threads = prefetch.Order.Threads,
                Spare = prefetch.Order.Spare,
                Mark = mark,
                Held =
                {
                    held.Select(one => new HeldItem
                    {
                        Job = one.Key.Job,
                        Key = one.Key.Key,
                        Seconds = one.Value.Running.TotalSeconds,
                    }),
                },
            }
        );
        Timers.StartSingleTimer(ReportDue.Instance, ReportDue.Instance, TimeSpan.FromSeconds(1));
    }

    private bool Drop(Func<Ticket, bool> isUnwanted)
    {
        var unwanted = held.Where(one => isUnwanted(one.Value)).ToList();
        foreach (var (key, _) in unwanted)
            held.Remove(key);
        return unwanted.Count > 0;
    }

    private sealed record ResultsDue : INoSerializationVerificationNeeded
    {
        public static readonly ResultsDue Instance = new();
    }

    private sealed record ReportDue : INoSerializationVerificationNeeded
    {
        public static readonly ReportDue Instance = new();
    }
}
