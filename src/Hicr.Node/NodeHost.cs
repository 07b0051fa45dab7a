using Akka.Actor;
using Akka.Configuration;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Messages.Pool;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;

namespace Hicr.Node;

/// <summary>The settings of hicr node.</summary>
/// <param name="Member">How it takes part in the cluster.</param>
/// <param name="Threads">How many items it runs at once.</param>
/// <param name="CacheBytes">The memory for cohorts.</param>
/// <param name="Http">Where to answer health checks, if anywhere.</param>
internal sealed record NodeOptions(MemberOptions Member, int Threads, long CacheBytes, Uri? Http)
{
    public string Version { get; init; } = Compatibility.Current;

    /// <summary>The node leaves once it has held no item for so long. Null if it stays.</summary>
    public TimeSpan? IdleExit { get; init; }
}

/// <summary>The process of hicr node.</summary>
internal sealed partial class NodeHost : IRole
{
    /// <summary>Longer than any failover. A node may watch no seed, and so not see that all have restarted.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(90);

    private static readonly TimeSpan IdleCheckInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan TrimInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestHandBack = TimeSpan.FromSeconds(4);

    private readonly NodeOptions options;
    private readonly NodeIdentity identity;
    private readonly ILogger log;
    private readonly CohortCache cache;
    private volatile IActorRef coordinator = ActorRefs.Nobody;

    private NodeHost(NodeOptions options, NodeIdentity identity, ILogger log)
    {
        this.identity = identity;
        this.options = options;
        this.log = log;
        cache = new CohortCache(Fetch, options.CacheBytes, TimeProvider.System);
    }

    public bool MayJoin => true;

    public bool MustWithdraw => identity.Activity.Silence > LongestSilence;

    /// <exception cref="InputException">The options are unusable, or the pool turned the node away.</exception>
    public static async Task RunAsync(NodeOptions options, ILoggerFactory logs, CancellationToken stop)
    {
        options.Member.Check(options.Http);
        var membership = new Membership(options.Member, Config.Empty, logs);
        var refusal = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        var identity = new NodeIdentity(Environment.MachineName, options.Version, reason =>
            refusal.TrySetResult(reason)
        )
        {
            Unreached = () => membership.Links.Unreached,
        };
        var host = new NodeHost(options, identity, logs.CreateLogger("hicr"));
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        await using var trimming = new Timer(_ => host.cache.Trim(), null, TimeSpan.Zero, TrimInterval);
        await using var health = options.Http is null ? null : await AnswerHealthAsync(options.Http, membership, logs);

        // The node runs until it is stopped, has been idle for too long, or is turned away.
        var running = membership.RunAsync(host, ending.Token);
        await Task.WhenAny(running, refusal.Task, host.UntilIdleAsync(ending.Token));
        await ending.CancelAsync();
        await running;
        if (refusal.Task.IsCompleted)
            throw new InputException(await refusal.Task);
    }

    public void Start(ActorSystem system)
    {
        // Each attempt to join gets the whole time.
        identity.Activity.NoteContact();
        coordinator = MemberSystem.Coordinator(system);
        var node = system.ActorOf(NodeActor.Props(coordinator, options.Threads, Run, identity), "node");

        // Stopping the actor hands its items back, which must happen while it can still be heard.
        CoordinatedShutdown
            .Get(system)
            .AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "hand-back", async () =>
            {
                await node.GracefulStop(LongestHandBack);
                return Akka.Done.Instance;
            });
    }

    private static async Task<WebApplication> AnswerHealthAsync(Uri url, Membership membership, ILoggerFactory logs)
    {
        var app = WebHosting.Create(url, certificate: null, logs).Build();
        app.MapHealth(() => Task.FromResult(membership.IsReady ? null : "It is not in the cluster."));
        await app.ListenAsync(url);
        return app;
    }

    /// <summary>Without --idle-exit this ends only by cancellation.</summary>
    private async Task UntilIdleAsync(CancellationToken cancellation)
    {
        if (options.IdleExit is not { } limit)
        {
            await Task.Delay(Timeout.InfiniteTimeSpan, cancellation);
            return;
        }

        while (!identity.Activity.HasIdledFor(limit))
            await Task.Delay(IdleCheckInterval, cancellation);
        Idle(limit.TotalSeconds);
    }

    private ItemResult Run(ItemContext context, WorkItem item, CancellationToken cancellation)
    {
        Starting(item.Key, context.CohortHash, context.Settings.Seed);
        var result = cache.Use(
            context.CohortHash,
            workspace => workspace.Run(item, context.Settings, cancellation),
            cancellation
        );
        if (result.Bytes() > MemberSystem.LargestMessage)
            throw new InputException(
                $"The result of {item.Key} is too large to travel in a pool. Run this analysis without --server."
            );
        return result;
    }

    private Cohort Fetch(string hash, CancellationToken cancellation)
    {
        var cohort = CohortFetcher.Fetch(coordinator, hash, cancellation);
        Fetched(hash, cohort.Rows);
        return cohort;
    }

    [LoggerMessage(LogLevel.Debug, "Starting the item {Item} on the cohort {Cohort} with the seed {Seed}")]
    private partial void Starting(string item, string cohort, long seed);

    [LoggerMessage(LogLevel.Information, "This node has had no work for {Seconds} s, and leaves")]
    private partial void Idle(double seconds);

    [LoggerMessage(LogLevel.Information, "Fetched the cohort {Cohort} of {Rows} rows")]
    private partial void Fetched(string cohort, int rows);
}
