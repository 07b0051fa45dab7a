using Akka.Actor;
using Akka.Cluster;
using Akka.Configuration;
using Microsoft.Extensions.Logging;
using AkkaCluster = Akka.Cluster.Cluster;

namespace Hicr.Cluster;

/// <summary>Keeps a process in the cluster. A downed actor system cannot come back, so another replaces it.</summary>
internal sealed class Membership(MemberOptions options, Config config, ILoggerFactory logs)
{
    /// <summary>Start-up, TLS and SQLite block threads of the thread pool, which otherwise grows slowly.</summary>
    private const int FewestPoolThreads = 16;

    /// <summary>How long a member stays in a cluster without a quorum, and how much longer each rank does.</summary>
    private const int PatienceSeconds = 12;
    private const int PatienceSecondsPerRank = 3;

    /// <summary>How often a member that has not joined yet says so in the log.</summary>
    private const int ReminderSeconds = 15;

    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan AdmissionInterval = TimeSpan.FromMilliseconds(100);
    private readonly ILogger log = logs.CreateLogger("hicr");
    private volatile AkkaCluster? cluster;

    public BrokenLinks Links { get; } = new(logs.CreateLogger("hicr"));

    /// <summary>The cluster as this member sees it, or null between two actor systems.</summary>
    public AkkaCluster? Cluster => cluster is { IsTerminated: false } current ? current : null;

    public bool IsReady =>
        Cluster is { SelfMember.Status: MemberStatus.Up or MemberStatus.WeaklyUp } current && HasQuorum(current);

    /// <summary>Returns once the member has left, because of <paramref name="stop"/> or at an admin's word.</summary>
    /// <param name="role">What the member does in each new system.</param>
    /// <param name="stop">Asks for an orderly leave.</param>
    public async Task RunAsync(IRole role, CancellationToken stop)
    {
        ThreadPool.GetMinThreads(out var workerThreads, out var completionPortThreads);
        ThreadPool.SetMinThreads(Math.Max(workerThreads, FewestPoolThreads), completionPortThreads);
        while (!stop.IsCancellationRequested)
        {
            var system = MemberSystem.Create(options, config, logs);
            var shutdown = CoordinatedShutdown.Get(system);
            var current = AkkaCluster.Get(system);
            log.Listening(options.Role, current.SelfAddress);
            current.RegisterOnMemberUp(() => log.Joined(options.Role));
            Links.Follow(system);
            role.Start(system);

            cluster = current;
            await JoinAsync(current, role, stop);
            await WatchAsync(current, role, stop);
            await ShutDownAsync(current, shutdown, stop);
            cluster = null;

            var hasLeft = shutdown.ShutdownReason is CoordinatedShutdown.ClusterLeavingReason;
            if (stop.IsCancellationRequested || hasLeft)
                break;
            log.Rejoining(options.Role);
        }

        log.Left(options.Role);
    }

    private async Task JoinAsync(AkkaCluster current, IRole role, CancellationToken stop)
    {
        while (!role.MayJoin)
        {
            await Task.Delay(AdmissionInterval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stop.IsCancellationRequested || current.IsTerminated)
                return;
        }

        // Only a seed that is first in its own list founds a cluster when none answers. Each puts itself first, so
        // that the pool does not depend on any one of them.
        var selfFirst = options.Seeds.OrderBy(seed => seed != options.Listen);
        current.JoinSeedNodes(selfFirst.Select(options.AddressOf));
    }

    /// <summary>
    /// Returns when the actor system should end. A seed that was cut off founds a cluster of its own, in which nothing
    /// runs for want of a quorum; giving that up is how it finds the others again.
    /// </summary>
    private async Task WatchAsync(AkkaCluster current, IRole role, CancellationToken stop)
    {
        var patience = PatienceSeconds + (PatienceSecondsPerRank * options.Rank);
        var halfConnected = new HalfConnectedNodes();
        var secondsWatched = 0;
        var secondsWithoutQuorum = 0;
        while (!stop.IsCancellationRequested && !current.IsTerminated && secondsWithoutQuorum < patience)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            secondsWatched++;
            Links.Review(current);
            if (role.MustWithdraw)
                return;
            if (options.Role == MemberOptions.Seed && HasQuorum(current))
                Down(halfConnected, current);

            // A member that has joined nothing yet needs no fresh start, since Akka goes on trying.
            var isJoining = current.State.Members.IsEmpty;
            if (isJoining || HasQuorum(current))
                secondsWithoutQuorum = 0;
            else
                secondsWithoutQuorum++;

            var isReminderDue = isJoining && secondsWatched % ReminderSeconds == 0;
            if (secondsWithoutQuorum == patience || isReminderDue)
                log.Alone(options.Role, options.Quorum, string.Join(',', options.Seeds));
        }
    }

    private void Down(HalfConnectedNodes halfConnected, AkkaCluster current)
    {
        var state = current.State;
        var unreachable = state
            .Unreachable.Where(member => member.HasRole(MemberOptions.Node) && member.Status != MemberStatus.Down)
            .Select(member => member.Address);
        foreach (var node in halfConnected.Observe(unreachable.Distinct(), state.SeenBy))
        {
            log.HalfConnected($"{node.Host}:{node.Port}");
            current.Down(node);
        }
    }

    private async Task ShutDownAsync(AkkaCluster current, CoordinatedShutdown shutdown, CancellationToken stop)
    {
        // An orderly leave needs a working cluster to agree to it.
        var canLeave = stop.IsCancellationRequested && HasQuorum(current);
        CoordinatedShutdown.Reason reason = canLeave
            ? CoordinatedShutdown.ClusterLeavingReason.Instance
            : CoordinatedShutdown.ClusterDowningReason.Instance;
        var ended = shutdown.Run(reason);

        // A process that is about to exit need not wait for long. The next system, though, needs this one's port.
        if (stop.IsCancellationRequested)
            await Task.WhenAny(ended, Task.Delay(LongestFarewell, CancellationToken.None));
        else
            await current.System.WhenTerminated;
    }

    private bool HasQuorum(AkkaCluster current)
    {
        var state = current.State;
        var reachable = state.Members.Except(state.Unreachable);
        var seedsUp = reachable.Count(member => member.HasRole(MemberOptions.Seed) && member.Status == MemberStatus.Up);
        return seedsUp >= options.Quorum;
    }
}
