using System.Diagnostics;
using Akka.Actor;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Messages;
using Hicr.Messages.Pool;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// Speaks as a one-thread node does, with results of the usual size. It waits in the place of computing.
/// </summary>
internal sealed class StandInWorker(IActorRef coordinator) : UntypedActor, IWithTimers
{
    /// <summary>How long each item takes.</summary>
    public const double ItemSeconds = 0.01;

    // As a node orders for such items. It sends its results once it is down to a quarter of these.
    private const int Spares = 32;
    private const int LastInHand = Spares / 4;

    private const string ReportDue = "report";
    private const string ResultsDue = "results";
    private static readonly Fit Fit = new(1, -1, new double[40], default);

    // The items in hand, each with the time at which it will have ended.
    private readonly List<(ItemLeased Lease, double End)> held = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long mark;

    public ITimerScheduler Timers { get; set; } = null!;

    private double Now => clock.Elapsed.TotalSeconds;

    protected override void PreStart()
    {
        // Real nodes do not report in step with each other.
        var firstDelay = TimeSpan.FromSeconds(Random.Shared.NextDouble());
        Timers.StartPeriodicTimer(key: ReportDue, ReportDue, firstDelay, interval: TimeSpan.FromSeconds(1));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ItemLeased lease:
                Accept([lease]);
                break;
            case ItemsLeased batch:
                Accept(batch.Leases);
                break;
            case ResultsDue:
                SendResults();
                break;
            case ReportHeard heard:
                mark = heard.Mark;
                break;
            case ReportDue:
                Report();
                break;
        }
    }

    private void Accept(IReadOnlyList<ItemLeased> leases)
    {
        foreach (var lease in leases)
        {
            var start = held.Count == 0 ? Now : Math.Max(Now, held[^1].End);
            held.Add((lease, start + ItemSeconds));
        }
        AwaitResults();
    }

    private void SendResults()
    {
        var now = Now;
        List<ItemDone> results = [.. held.TakeWhile(item => item.End <= now).Select(item => Finish(item.Lease))];
        held.RemoveRange(0, results.Count);
        if (results.Count > 0)
            coordinator.Tell(new ItemsDone(results));
        if (held.Count > 0)
            AwaitResults();
    }

    private static ItemDone Finish(ItemLeased lease) =>
        new(lease.Job, new ItemResult(lease.Item.Key, new Optimum(Fit), Evaluations: 1), ItemSeconds);

    private void AwaitResults()
    {
        var end = held[Math.Max(0, held.Count - 1 - LastInHand)].End;
        Timers.StartSingleTimer(key: ResultsDue, ResultsDue, TimeSpan.FromSeconds(Math.Max(0, end - Now)));
    }

    private void Report() =>
        coordinator.Tell(
            new NodeReport
            {
                Compatibility = Compatibility.Current,
                Machine = "stand-in",
                Threads = 1,
                Spare = Spares,
                Mark = mark,
                Held = { held.Select(item => new HeldItem { Job = item.Lease.Job, Key = item.Lease.Item.Key }) },
            }
        );
}
