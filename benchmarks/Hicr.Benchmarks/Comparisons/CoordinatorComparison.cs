using System.Diagnostics;
using Akka.Actor;
using Akka.Configuration;
using Hicr.Cluster;
using Hicr.Messages.Pool;
using Hicr.Seed.Api;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// A real seed and its journal, fed over mutual TLS by workers that only wait. Only results that are stored count.
/// </summary>
internal static class CoordinatorComparison
{
    private const int Workers = 1000;
    private const int Items = 600_000;

    /// <summary>Five numbers of classes, with the default knots and baselines.</summary>
    private const int Cells = 60;

    public static void Run(Bench bench)
    {
        using var pool = new BenchPool(bench, "coordinator", rows: 1000);
        using var system = JoinAsNode(pool);
        var coordinator = MemberSystem.Coordinator(system);
        for (var worker = 0; worker < Workers; worker++)
            system.ActorOf(Props.Create<StandInWorker>(coordinator));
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
        var busy = rate * StandInWorker.ItemSeconds / Workers;
        var activeWorkers = AskStatus(coordinator)?.Nodes.Count(node => node.Items > 0);
        Bench.Report(
            "One coordinator with 1,000 stand-in workers",
            $"{rate:0} items a second for {seconds:0} s, from {activeWorkers} workers: {busy:0%} busy"
        );
    }

    private static ActorSystem JoinAsNode(BenchPool pool)
    {
        var anyPort = new HostPort("127.0.0.1", Port: 0);
        var seed = HostPort.Parse("--seeds", pool.Seed);
        var options = new MemberOptions(MemberOptions.Node, anyPort, [seed], new SecretsFolder(pool.Secrets));
        var system = MemberSystem.Create(options, Config.Empty, NullLoggerFactory.Instance);
        Akka.Cluster.Cluster.Get(system).JoinSeedNodes([options.AddressOf(seed)]);
        return system;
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
}
