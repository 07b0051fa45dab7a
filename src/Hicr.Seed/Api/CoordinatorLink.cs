using System.Diagnostics;
using System.Net;
using Akka.Actor;
using Hicr.Cluster;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using AkkaCluster = Akka.Cluster.Cluster;

namespace Hicr.Seed.Api;

/// <summary>The API's way to the cluster and the coordinator, either of which may be gone for a while.</summary>
internal sealed class CoordinatorLink(Membership membership)
{
    private static readonly TimeSpan StatusLifetime = TimeSpan.FromSeconds(0.1);
    private static readonly TimeSpan StatusTimeout = TimeSpan.FromSeconds(2);
    private readonly Lock gate = new();
    private Task<PoolStatus?>? latestStatus;
    private long askedAt;

    public IActorRef? Coordinator { get; set; }

    public bool IsReady => membership.IsReady;

    public AkkaCluster Cluster =>
        membership.Cluster
        ?? throw new RefusalException(HttpStatusCode.ServiceUnavailable, "This seed is joining the cluster.");

    /// <summary>Spares a change in the database the wait for the next poll.</summary>
    public void AnnounceJobsChanged() => Coordinator?.Tell(new JobsChanged(), ActorRefs.NoSender);

    /// <summary>
    /// Null if no coordinator answers. Requests at about the same time share an answer, so that watchers cannot crowd
    /// out work.
    /// </summary>
    public Task<PoolStatus?> StatusAsync()
    {
        lock (gate)
        {
            var isStale = latestStatus is { IsCompleted: true } && Stopwatch.GetElapsedTime(askedAt) > StatusLifetime;
            if (latestStatus is null || isStale)
            {
                latestStatus = AskAsync();
                askedAt = Stopwatch.GetTimestamp();
            }

            return latestStatus;
        }
    }

    private async Task<PoolStatus?> AskAsync()
    {
        try
        {
            if (!IsReady || Coordinator is not { } coordinator)
                return null;
            return await coordinator.Ask<PoolStatus>(new StatusWanted(), StatusTimeout);
        }
        catch (Exception error) when (error is AkkaException or InvalidOperationException)
        {
            return null;
        }
    }
}
