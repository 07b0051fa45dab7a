using System.Threading.Channels;
using Akka.Actor;
using Akka.Cluster;
using AkkaCluster = Akka.Cluster.Cluster;

namespace Hicr.Seed.Api;

/// <summary>Writes a line for each present member, and then one for each change in the cluster.</summary>
internal sealed class ClusterListener(ChannelWriter<string> lines) : UntypedActor
{
    private readonly AkkaCluster cluster = AkkaCluster.Get(Context.System);

    protected override void PreStart() =>
        cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.IMemberEvent),
            typeof(ClusterEvent.IReachabilityEvent)
        );

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ClusterEvent.IMemberEvent changed:
                Write(changed.Member, MemberText.Status(changed.Member));
                break;
            case ClusterEvent.UnreachableMember unreachable:
                Write(unreachable.Member, "unreachable");
                break;
            case ClusterEvent.ReachableMember reachable:
                Write(reachable.Member, "reachable");
                break;
        }
    }

    protected override void PostStop()
    {
        cluster.Unsubscribe(Self);
        lines.TryComplete();
    }

    private void Write(Member member, string news) =>
        lines.TryWrite($"{DateTimeOffset.UtcNow:u} {MemberText.Roles(member)} {MemberText.Address(member)} {news}");
}
