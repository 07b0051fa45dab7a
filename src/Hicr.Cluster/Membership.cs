using Akka.Actor;
using Akka.Cluster;
using Akka.Configuration;
using Microsoft.Extensions.Logging;
using AkkaCluster = Akka.Cluster.Cluster;

namespace Hicr.Cluster;

/// <summary>Keeps a process in the cluster. A downed actor system can never come back, so another takes its place.</summary>
internal sealed class Membership(MemberOptions options, Config config, ILoggerFactory logs)
{
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(20);
    private readonly ILogger log = logs.CreateLogger("hicr");
    private volatile AkkaCluster? cluster;

    /// <summary>The cluster as this member sees it, or null between two actor systems.</summary>
    public AkkaCluster? Cluster => cluster is { IsTerminated: false } current ? current : null;

    public bool IsReady =>
        Cluster is { SelfMember.Status: MemberStatus.Up or MemberStatus.WeaklyUp } current && HasQuorum(current);

    /// <summary>Returns once the member has left, because of <paramref name="stop"/> or because an admin told it to.</summary>
    /// <param name="start">Starts the role's actors in each new system.</param>
    /// <param name="stop">Asks for an orderly leave.</param>
    public async Task RunAsync(Action<ActorSystem> start, CancellationToken stop)
    {
        // Start-up, TLS and SQLite block pool threads.
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, 16), ports);
        while (!stop.IsCancellationRequested)
        {
            var system = MemberSystem.Create(options, config, logs);
            var shutdown = CoordinatedShutdown.Get(system);
            var current = Akka.Cluster.Cluster.Get(system);
            log.Listening(options.Role, current.SelfAddress);
            current.RegisterOnMemberUp(() => log.Joined(options.Role));
            start(system);
            cluster = current;

            await WatchAsync(current, stop);
            var isLeaving = stop.IsCancellationRequested && HasQuorum(current);
            var ended = shutdown.Run(
                isLeaving
                    ? CoordinatedShutdown.ClusterLeavingReason.Instance
                    : CoordinatedShutdown.ClusterDowningReason.Instance
            );
            await (
                stop.IsCancellationRequested
                    ? Task.WhenAny(ended, Task.Delay(LongestFarewell, CancellationToken.None))
                    : system.WhenTerminated
            );
            cluster = null;
            if (stop.IsCancellationRequested || shutdown.ShutdownReason is CoordinatedShutdown.ClusterLeavingReason)
                break;
            log.Rejoining(options.Role);
        }

        log.Left(options.Role);
    }

    /// <summary>
    /// Returns when the actor system should end. A seed that was cut off founds a cluster of its own, in which nothing runs for want of
    /// a quorum; giving that up is how it finds the others again.
    /// </summary>
    private async Task WatchAsync(AkkaCluster current, CancellationToken stop)
    {
        var patience = 12 + (3 * options.Rank);
        for (
            int waited = 1, alone = 0;
            !stop.IsCancellationRequested && !current.IsTerminated && alone < patience;
            waited++
        )
        {
            await Task.Delay(TimeSpan.FromSeconds(1), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // One that has joined nothing yet goes on knocking by itself.
            var isOutside = current.State.Members.IsEmpty;
            alone = isOutside || HasQuorum(current) ? 0 : alone + 1;
            if (alone == patience || (isOutside && waited % 15 == 0))
                log.Alone(options.Role, options.Quorum, string.Join(',', options.Seeds));
        }
    }

    private bool HasQuorum(AkkaCluster current) =>
        current.State is var state
        && state
            .Members.Except(state.Unreachable)
            .Count(member => member.HasRole(MemberOptions.Seed) && member.Status == MemberStatus.Up) >= options.Quorum;
}
