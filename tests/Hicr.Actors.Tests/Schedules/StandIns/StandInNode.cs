using Akka.Actor;
using Hicr.Actors.Tests.Schedules.Runtime;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Node;

namespace Hicr.Actors.Tests.Schedules.StandIns;

/// <summary>An item on a node, and the coordinator that sent it.</summary>
internal sealed class Holding(Job job, ItemLeased lease, IActorRef coordinator, double sentAt)
{
    public Job Job => job;

    public string Key => lease.Item.Key;

    public bool IsExpress => lease.IsExpress;

    public IActorRef Coordinator => coordinator;

    public double SentAt => sentAt;

    public double ArrivedAt { get; set; }

    /// <summary>Null while it waits for a thread.</summary>
    public double? StartedAt { get; set; }
}

/// <summary>Speaks as <see cref="NodeActor"/> does, but its items take virtual time and no threads.</summary>
internal sealed class StandInNode
{
    private readonly Pool pool;
    private readonly Prefetch prefetch;
    private readonly List<Holding> held = [];
    private long mark;

    public StandInNode(Pool pool, string process, int threads)
    {
        this.pool = pool;
        Process = process;
        Threads = threads;
        Keeper = pool.Keeper;
        prefetch = new Prefetch(threads, isRemote: true);
        Self = pool.System.Listen(Carry);
        Report();
    }

    public Port Self { get; }

    public string Process { get; }

    public int Threads { get; }

    /// <summary>Where its proxy believes the keeper to be.</summary>
    public IActorRef Keeper { get; set; }

    public double CutOffUntil { get; set; }

    public bool IsStopped { get; private set; }

    public IReadOnlyList<Holding> Held => held;

    private Timeline Time => pool.Time;

    public void Stop(bool saysFarewell)
    {
        if (saysFarewell)
            Send(new NodeLeaving());
        IsStopped = true;
        Drop(_ => true);
    }

    /// <summary>Takes a message from a coordinator's side of the network to the node's.</summary>
    private void Carry(object message, IActorRef coordinator)
    {
        foreach (var lease in LeasesIn(message))
            pool.Referee.OnLeased(coordinator, Process, pool.Database.Jobs[lease.Job], lease.Item.Key);

        var sentAt = Time.Now;
        if (sentAt >= CutOffUntil)
            pool.Network.Send(coordinator, this, () => Receive(message, coordinator, sentAt));
    }

    private static IReadOnlyList<ItemLeased> LeasesIn(object message) =>
        message switch
        {
            ItemLeased lease => [lease],
            ItemsLeased batch => batch.Leases,
            _ => [],
        };

    private void Receive(object message, IActorRef coordinator, double sentAt)
    {
        if (IsStopped)
            return;

        foreach (var lease in LeasesIn(message))
            Accept(new Holding(pool.Database.Jobs[lease.Job], lease, coordinator, sentAt));

        switch (message)
        {
            case WorkWithdrawn withdrawn:
                Drop(item => item.Job.Name == withdrawn.Job);
                break;
            case ReportHeard heard:
                mark = heard.Mark;
                break;
        }

        StartItems();
    }

    private void Accept(Holding item)
    {
        if (held.Exists(other => other.Job == item.Job && other.Key == item.Key))
            return;
        item.ArrivedAt = Time.Now;
        held.Add(item);
        pool.Referee.OnAccepted(item);
    }

    private void StartItems()
    {
        foreach (var item in held.Where(item => item.StartedAt is null))
        {
            var busy = held.Count(other => other.StartedAt is not null && other.IsExpress == item.IsExpress);
            if (busy >= (item.IsExpress ? 1 : Threads))
                continue;
            item.StartedAt = Time.Now;
            Time.After(item.Job.ItemSeconds * Time.Between(0.5, 1), () => End(item));
        }
    }

    private void End(Holding item)
    {
        if (!held.Contains(item))
            return;

        var job = item.Job;
        var flaw = item.Key == job.FlawedKey ? job.Flaw : Flaw.None;
        if (flaw == Flaw.KillsItsNode)
        {
            pool.Faults.Add(Fault.NodeKilledByItem);
            pool.Replace(this, saysFarewell: false);
            return;
        }

        var seconds = SecondsOf(item);
        held.Remove(item);
        pool.Referee.OnRun(job, seconds, isComputed: flaw == Flaw.None);
        if (!item.IsExpress && prefetch.Observe(TimeSpan.FromSeconds(seconds)))
            Send(prefetch.Order);
        Send(flaw == Flaw.None ? new ItemDone(job.Name, job.Workload.Results[item.Key], seconds) : Throw(item));
        StartItems();
    }

    private ItemFailed Throw(Holding item)
    {
        pool.Faults.Add(Fault.ItemThrew);
        if (item.Job.Flaw == Flaw.ThrowsOnce)
            item.Job.Flaw = Flaw.None;
        return new ItemFailed(item.Job.Name, item.Key, FailureKind.Fault, $"An exception came from {item.Key}.");
    }

    private void Report()
    {
        if (IsStopped)
            return;

        if (Drop(item => item.StartedAt is null && Time.Now - item.ArrivedAt > Prefetch.SlowItem.TotalSeconds))
            prefetch.Stall();
        Send(
            new NodeReport
            {
                Compatibility = Compatibility.Current,
                Process = Process,
                Threads = Threads,
                Spare = prefetch.Order.Spare,
                Mark = mark,
                Held = { held.Select(Describe) },
            }
        );
        Time.After(1, Report);
    }

    private HeldItem Describe(Holding item) =>
        new()
        {
            Job = item.Job.Name,
            Key = item.Key,
            Seconds = SecondsOf(item),
        };

    private double SecondsOf(Holding item) => Time.Now - item.StartedAt ?? 0;

    /// <returns>Whether any item was dropped.</returns>
    private bool Drop(Predicate<Holding> isUnwanted)
    {
        foreach (var item in held.FindAll(isUnwanted))
            pool.Referee.OnRun(item.Job, SecondsOf(item), isComputed: false);
        return held.RemoveAll(isUnwanted) > 0;
    }

    private void Send(IMessage message)
    {
        var keeper = Keeper;
        if (Time.Now >= CutOffUntil)
            pool.Network.Send(this, keeper, () => keeper.Tell(message, Self));
    }
}
