using System.Net;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Cluster;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using AkkaCluster = Akka.Cluster.Cluster;

namespace Hicr.Seed.Api;

/// <summary>The verbs of Petabridge.Cmd's cluster palette, behind the API's TLS and tokens.</summary>
internal sealed class ClusterRoutes(CoordinatorLink link)
{
    public void Map(RouteGroupBuilder routes)
    {
        routes
            .MapGet("", ShowAsync)
            .For(Access.Groups | Access.Monitor)
            .WithSummary("The members, as this seed sees them.");
        routes
            .MapPost("/leave", (MemberChoice choice) => Apply([Find(choice)], link.Cluster.Leave))
            .WithSummary("Asks a member to hand back its work and exit.");
        routes
            .MapPost("/down", (MemberChoice choice) => Apply([Find(choice)], link.Cluster.Down))
            .WithSummary("Gives a member up for dead.");
        routes
            .MapPost("/down-unreachable", () => Apply(link.Cluster.State.Unreachable, link.Cluster.Down))
            .WithSummary("Gives up every unreachable member.");
        routes
            .MapGet("/events", TailAsync)
            .Produces<string>(contentType: "text/plain")
            .WithSummary("The members and then each change, a line at a time.");
    }

    private static string AddressOf(Member member) => $"{member.Address.Host}:{member.Address.Port}";

    private static string StatusOf(Member member) => Engine.Names.Spell(member.Status);

    private static List<string> Apply(IEnumerable<Member> members, Action<Address> verb)
    {
        foreach (var member in members)
            verb(member.Address);
        return [.. members.Select(AddressOf)];
    }

    private Member Find(MemberChoice choice) =>
        link.Cluster.State.Members.FirstOrDefault(member => AddressOf(member) == choice.Address.Split('@')[^1])
        ?? throw new RefusalException(
            HttpStatusCode.NotFound,
            $"The cluster has no member at '{choice.Address}'. hicr cluster show lists them."
        );

    private async Task<IEnumerable<MemberView>> ShowAsync()
    {
        var (pool, state) = (await link.StatusAsync(), link.Cluster.State);
        return from member in state.Members
            let address = AddressOf(member)
            let node = pool?.Nodes.LastOrDefault(node => node.Address == address) ?? new NodeStatus()
            orderby member.Roles.FirstOrDefault() descending
            select new MemberView(
                address,
                string.Join(',', member.Roles),
                StatusOf(member),
                !state.Unreachable.Contains(member),
                address == pool?.Coordinator,
                node.Machine,
                node.Threads,
                node.Leased,
                node.Items
            );
    }

    private async Task TailAsync(HttpResponse response, CancellationToken cancellation)
    {
        var lines = Channel.CreateBounded<string>(
            new BoundedChannelOptions(10_000) { FullMode = BoundedChannelFullMode.DropOldest }
        );
        var listener = link.Cluster.System.ActorOf(Props.Create<Listener>(lines.Writer));
        try
        {
            response.ContentType = "text/plain; charset=utf-8";
            await foreach (var line in lines.Reader.ReadAllAsync(cancellation))
                await response.WriteAsync($"{line}\n", cancellation);
        }
        finally
        {
            listener.Tell(PoisonPill.Instance, ActorRefs.NoSender);
        }
    }

    internal sealed class Listener(ChannelWriter<string> lines) : UntypedActor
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
            if (message is ClusterEvent.IMemberEvent changed)
                Write(changed.Member, StatusOf(changed.Member));
            else if (message is ClusterEvent.ReachabilityEvent reach)
                Write(reach.Member, reach is ClusterEvent.UnreachableMember ? "unreachable" : "reachable");
        }

        protected override void PostStop()
        {
            cluster.Unsubscribe(Self);
            lines.TryComplete();
        }

        private void Write(Member member, string news) =>
            lines.TryWrite($"{DateTimeOffset.UtcNow:u} {string.Join(',', member.Roles)} {AddressOf(member)} {news}");
    }
}
