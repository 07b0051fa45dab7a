using System.CommandLine;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Seed.Api;

namespace Hicr.Cli.Commands.Pools;

/// <summary>hicr cluster: shows a pool's members, and makes them leave.</summary>
internal sealed class ClusterCommand : ApiCommand
{
    private static readonly string[] Headings =
    [
        "address",
        "role",
        "status",
        "machine",
        "threads",
        "items held",
        "items done",
    ];

    private readonly Argument<string> address = new("HOST:PORT")
    {
        Description = "The member, as hicr cluster show names it.",
    };

    public ClusterCommand(Terminal terminal)
        : base("cluster", "See and manage a pool's members. All but show take the admin's token.", terminal)
    {
        Verb(new("show", "List the seeds and nodes.") { Json }, ShowAsync);
        Verb(new("leave", "Ask a member to hand back its work and exit.") { address }, ChangeAsync);
        Verb(new("down", "Give a member up for dead. If it is alive, it joins afresh.") { address }, ChangeAsync);
        Verb(
            new("down-unreachable", "Give up every unreachable member, without waiting for the pool to do so."),
            ChangeAsync
        );
        Verb(new("tail", "Print the members, and then each change until Ctrl-C."), TailAsync);
    }

    private static string[] Row(MemberView member)
    {
        var role = member.IsCoordinator ? $"{member.Role}, coordinator" : member.Role;
        var status = member.IsReachable ? member.Status : "unreachable";
        string[] counts =
            member.Threads == 0 ? ["", "", ""] : [$"{member.Threads}", $"{member.Leased}", $"{member.Items}"];
        return [member.Address, role, status, member.Machine, .. counts];
    }

    private async Task ShowAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var members = await pool.GetAsync<List<MemberView>>("/cluster", cancellation);
        Print(parsed, members, () => PrintMembers(members));
    }

    private void PrintMembers(List<MemberView> members)
    {
        TextTable.Print(Terminal, Headings, members.Select(Row), labelColumns: 4);
        foreach (var member in members.Where(member => member.Note != ""))
            Terminal.Print($"The {member.Role} {member.Address} {member.Note}.");
    }

    /// <summary>Runs leave, down or down-unreachable, each of which has a route of the same name.</summary>
    private async Task ChangeAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var verb = parsed.CommandResult.Command;
        var choice = verb.Arguments.Count == 0 ? null : new MemberChoice(parsed.GetRequiredValue(address));
        var route = $"/cluster/{verb.Name}";
        var members = await pool.SendAsync<List<string>>(HttpMethod.Post, route, choice, cancellation);
        if (members.Count == 0)
        {
            Terminal.Print("Every member is reachable.");
            return;
        }

        var outcome = verb.Name == "leave" ? "Leaving" : "Downed";
        Terminal.Print($"{outcome}: {string.Join(", ", members)}");
    }

    private async Task TailAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        try
        {
            await pool.TailAsync("/cluster/events", line => Terminal.Print(line), cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C is the ordinary way to end this command.
        }
    }
}
