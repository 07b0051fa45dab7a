using System.Diagnostics;
using Akka.Actor;
using Akka.Configuration;
using Hicr.Cluster;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Api;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// A real seed and its journal, fed over mutual TLS by workers that answer at once. Only results that are stored count.
/// </summary>
internal static class CoordinatorComparison
{
    private const int Workers = 1000;
    private const int Items = 600_000;

    /// <summary>Five numbers of classes, with the default knots and baselines.</summary>
    private const int Cells = 60;

    public static void Run(Bench bench)
    {
        using var pool = new BenchPool(bench, "coordinator", rows: 1600);
        using var system = JoinAsNode(pool);
        var coordinator = MemberSystem.Coordinator(system);
        for (var worker = 0; worker < Workers; worker++)
            system.ActorOf(Props.Create<StandIn>(coordinator));
        BenchPool.WaitUntil(() => AskStatus(coordinator)?.Nodes.Count == Workers);

        var job = pool.Fit($"--classes 2-6 --restarts {Items / Cells} --detach").Output.Trim();
        BenchPool.WaitUntil(() => StoredItems(pool, job) > 0);

        // Timing ends before the items run out, while every worker is still busy.
        var storedAtStart = StoredItems(pool, job);
        var stored = storedAtStart;
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed.TotalSeconds < BenchPool.Seconds && stored < 0.9 * Items)
        {
            Thread.Sleep(TimeSpan.FromMilliseconds(500));
            stored = StoredItems(pool, job);
        }

        var seconds = clock.Elapsed.TotalSeconds;
        var rate = (stored - storedAtStart) / seconds;
        var activeWorkers = AskStatus(coordinator)?.Nodes.Count(node => node.Items > 0);
        Bench.Report(
            "One coordinator with 1,000 stand-in workers",
            $"{rate:0} items a second for {seconds:0} s, from {activeWorkers} workers"
        );
    }

    private static ActorSystem JoinAsNode(BenchPool pool)
    {
        var anyPort = new HostPort("127.0.0.1", Port: 0);
        var seed = HostPort.Parse("--seeds", pool.Seed);
        var options = new MemberOptions(MemberOptions.Node, anyPort, [seed], new SecretsFolder(pool.Secrets));
        return MemberSystem.Create(options, Config.Empty, NullLoggerFactory.Instance);
    }

    private static int StoredItems(BenchPool pool, string job) => pool.Get<JobView>($"/jobs/{job}").Items;

    /// <summary>Null if the coordinator does not answer.</summary>
    private static PoolStatus? AskStatus(IActorRef coordinator)
    {
        try
        {
            return coordinator.Ask<PoolStatus>(new StatusWanted(), TimeSpan.FromSeconds(10)).GetAwaiter().GetResult();
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }

    /// <summary>Speaks as a one-thread node does, with results of the usual size.</summary>
    internal sealed class StandIn(IActorRef coordinator) : UntypedActor, IWithTimers
    {
        private const string ReportDue = "report";
        private static readonly Fit Fit = new(1, -1, new double[40], default);
        private long mark;

        public ITimerScheduler Timers { get; set; } = null!;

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
                    var result = new ItemResult(lease.Item.Key, new Optimum(Fit), Evaluations: 1);
                    coordinator.Tell(new ItemDone(lease.Job, result, Seconds: 0.01));
                    break;
                case ReportHeard heard:
                    mark = heard.Mark;
                    break;
                case ReportDue:
                    coordinator.Tell(
                        new NodeReport
                        {
                            Compatibility = Compatibility.Current,
                            Machine = "stand-in",
                            Threads = 1,
                            Mark = mark,
                        }
                    );
                    break;
            }
        }
    }
}
