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
    private readonly Lock gate = new();
    private Task<PoolStatus?>? latest;
    private long asked;

    public IActorRef? Coordinator { get; set; }

    public bool IsReady => membership.IsReady;

    public AkkaCluster Cluster =>
        membership.Cluster
        ?? throw new RefusalException(HttpStatusCode.ServiceUnavailable, "This seed is joining the cluster.");

    public void Nudge() => Coordinator?.Tell(new JobsChanged(), ActorRefs.NoSender);

    /// <summary>Null if no coordinator answers. Requests at about the same time share an answer, so watchers cannot crowd out work.</summary>
    public Task<PoolStatus?> StatusAsync()
    {
        lock (gate)
        {
            if (latest is null || (latest.IsCompleted && Stopwatch.GetElapsedTime(asked).TotalSeconds > 0.1))
                (latest, asked) = (AskAsync(), Stopwatch.GetTimestamp());
            return latest;
        }
    }

    private async Task<PoolStatus?> AskAsync()
    {
        try
        {
            return IsReady && Coordinator is { } coordinator
                ? await coordinator.Ask<PoolStatus>(new StatusWanted(), TimeSpan.FromSeconds(2))
                : null;
        }
        catch (Exception error) when (error is AkkaException or InvalidOperationException)
        {
            return null;
        }
    }
}
