using System.Net;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Cluster;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Hicr.Seed.Api;

/// <summary>The routes that show and manage the members, with the verbs of Petabridge.Cmd's cluster palette.</summary>
internal sealed class ClusterRoutes(CoordinatorLink link)
{
    /// <summary>A client that reads the events too slowly loses the oldest beyond so many.</summary>
    private const int MostUnsentEvents = 10_000;

    /// <summary>How many of the members that a node cannot reach are named.</summary>
    private const int MostNamed = 3;

    private const string NoSuchMember = "There is no such member.";

    public void Map(RouteGroupBuilder routes)
    {
        routes
            .MapGet("", ShowAsync)
            .For(Access.Groups | Access.Monitor)
            .WithSummary("The members, as this seed sees them.");
        routes
            .MapPost("/leave", (MemberChoice choice) => Apply([Find(choice)], link.Cluster.Leave))
            .Refuses(HttpStatusCode.NotFound, NoSuchMember)
            .WithSummary("Asks a member to hand back its work and exit.");
        routes
            .MapPost("/down", (MemberChoice choice) => Apply([Find(choice)], link.Cluster.Down))
            .Refuses(HttpStatusCode.NotFound, NoSuchMember)
            .WithSummary("Gives a member up for dead.");
        routes
            .MapPost("/down-unreachable", () => Apply(link.Cluster.State.Unreachable, link.Cluster.Down))
            .WithSummary("Gives up every unreachable member.");
        routes
            .MapGet("/events", TailAsync)
            .Produces<string>(contentType: "text/plain")
            .WithSummary("The members and then each change, a line at a time.");
    }

    /// <returns>The addresses of the members.</returns>
    private static List<string> Apply(IEnumerable<Member> members, Action<Address> verb)
    {
        foreach (var member in members)
            verb(member.Address);
        return [.. members.Select(MemberText.Address)];
    }

    private static MemberView View(Member member, ClusterEvent.CurrentClusterState state, PoolStatus? pool)
    {
        var address = MemberText.Address(member);
        var node = pool?.Nodes.LastOrDefault(node => node.Address == address) ?? new NodeStatus();
        return new MemberView(
            address,
            MemberText.Roles(member),
            MemberText.Status(member),
            IsReachable: !state.Unreachable.Contains(member),
            IsCoordinator: address == pool?.Coordinator,
            node.Machine,
            node.Threads,
            node.Leased,
            node.Items,
            Note(node)
        );
    }

    private static string Note(NodeStatus node)
    {
        List<string> troubles = [];
        if (node.Unreached.Count > 0)
        {
            var others = node.Unreached.Count - MostNamed;
            var named = string.Join(", ", node.Unreached.Take(MostNamed));
            troubles.Add($"cannot connect to {named}{(others > 0 ? $" and {others} more" : "")}");
        }
        if (node.Rejoins > 0)
            troubles.Add($"was downed and came back ({node.Rejoins})");
        return string.Join("; ", troubles);
    }

    private Member Find(MemberChoice choice)
    {
        // The logs give an address in full, as akka.tcp://hicr@HOST:PORT, and that form is taken too.
        var address = choice.Address.Split('@')[^1];
        return link.Cluster.State.Members.FirstOrDefault(member => MemberText.Address(member) == address)
            ?? throw new RefusalException(
                HttpStatusCode.NotFound,
                $"The cluster has no member at '{choice.Address}'. hicr cluster show lists them."
            );
    }

    private async Task<IEnumerable<MemberView>> ShowAsync()
    {
        var pool = await link.StatusAsync();
        var state = link.Cluster.State;
        var seedsFirst = state.Members.OrderByDescending(member => member.Roles.FirstOrDefault());
        return seedsFirst.Select(member => View(member, state, pool));
    }

    private async Task TailAsync(HttpResponse response, CancellationToken cancellation)
    {
        var lines = Channel.CreateBounded<string>(
            new BoundedChannelOptions(MostUnsentEvents) { FullMode = BoundedChannelFullMode.DropOldest }
        );
        var listener = link.Cluster.System.ActorOf(Props.Create<ClusterListener>(lines.Writer));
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
}
