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

/// <summary>A real seed and its journal, fed over mutual TLS by workers that answer at once. Only results that are stored count.</summary>
internal static class CoordinatorComparison
{
    private const int Workers = 1000,
        Items = 600_000;

    public static void Run(Bench bench)
    {
        using var pool = new BenchPool(bench, "coordinator", rows: 1600);
        var options = new MemberOptions(
            MemberOptions.Node,
            new HostPort("127.0.0.1", 0),
            [HostPort.Parse("", pool.Seed)],
            new SecretsFolder(pool.Secrets)
        );
        using var system = MemberSystem.Create(options, Config.Empty, NullLoggerFactory.Instance);
        var coordinator = MemberSystem.Coordinator(system);
        for (var worker = 0; worker < Workers; worker++)
            system.ActorOf(Props.Create<StandIn>(coordinator));
        BenchPool.Until(() => Status()?.Nodes.Count == Workers);

        var job = pool.Fit($"--classes 2-6 --restarts {Items / 60} --detach").Output.Trim();
        BenchPool.Until(() => Stored() > 0);
        var (first, clock) = (Stored(), Stopwatch.StartNew());
        var last = first;
        for (; clock.Elapsed.TotalSeconds < BenchPool.Seconds && last < 0.9 * Items; last = Stored())
            Thread.Sleep(500);

        var (seconds, workers) = (clock.Elapsed.TotalSeconds, Status()?.Nodes.Count(node => node.Items > 0));
        var rate = (last - first) / seconds;
        Bench.Report(
            "One coordinator with 1,000 stand-in workers",
            $"{rate:0} items a second for {seconds:0} s, from {workers} workers",
            "at least 2,000",
            rate >= 2000 && workers == Workers
        );

        int Stored() => pool.Get<JobView>($"/jobs/{job}").Items;

        PoolStatus? Status() =>
            coordinator
                .Ask<PoolStatus>(new StatusWanted(), TimeSpan.FromSeconds(10))
                .ContinueWith(asked => asked.IsCompletedSuccessfully ? asked.Result : null, TaskScheduler.Default)
                .Result;
    }

    /// <summary>Speaks as a one-thread node does, with results of the usual size.</summary>
    internal sealed class StandIn(IActorRef coordinator) : UntypedActor, IWithTimers
    {
        private static readonly Fit Fit = new(1, -1, new double[40], default);
        private long mark;

        public ITimerScheduler Timers { get; set; } = null!;

        protected override void PreStart() =>
            Timers.StartPeriodicTimer(
                "report",
                "report",
                TimeSpan.FromSeconds(Random.Shared.NextDouble()),
                TimeSpan.FromSeconds(1)
            );

        protected override void OnReceive(object message)
        {
            if (message is ItemLeased lease)
                coordinator.Tell(new ItemDone(lease.Job, new ItemResult(lease.Item.Key, new Optimum(Fit), 1), 0.01));
            else if (message is ReportHeard heard)
                mark = heard.Mark;
            else if (message is "report")
                coordinator.Tell(
                    new NodeReport
                    {
                        Compatibility = Compatibility.Current,
                        Machine = "stand-in",
                        Threads = 1,
                        Mark = mark,
                    }
                );
        }
    }
}
