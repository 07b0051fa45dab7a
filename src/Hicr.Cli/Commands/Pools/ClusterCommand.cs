using System.CommandLine;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Seed.Api;

namespace Hicr.Cli.Commands.Pools;

internal sealed class ClusterCommand : ApiCommand
{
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

    private async Task ShowAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var members = await pool.GetAsync<List<MemberView>>("/cluster", cancellation);
        Print(parsed, members, () =>
            TextTable.Print(
                Terminal,
                ["address", "role", "status", "machine", "threads", "items held", "items done"],
                members.Select(member =>
                    (string[])
                        [
                            member.Address,
                            member.Role + (member.IsCoordinator ? ", coordinator" : ""),
                            member.IsReachable ? member.Status : "unreachable",
                            member.Machine,
                            .. member.Threads == 0
                                ? ["", "", ""]
                                : (string[])[$"{member.Threads}", $"{member.Leased}", $"{member.Items}"],
                        ]
                ),
                labelColumns: 4
            )
        );
    }

    private async Task ChangeAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var verb = parsed.CommandResult.Command;
        var choice = verb.Arguments.Count == 0 ? null : new MemberChoice(parsed.GetRequiredValue(address));
        var members = await pool.SendAsync<List<string>>(
            HttpMethod.Post,
            $"/cluster/{verb.Name}",
            choice,
            cancellation
        );
        Terminal.Print(
            members.Count == 0
                ? "Every member is reachable."
                : $"{(verb.Name == "leave" ? "Leaving" : "Downed")}: {string.Join(", ", members)}"
        );
    }

    private async Task TailAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        try
        {
            await pool.TailAsync("/cluster/events", line => Terminal.Print(line), cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // That is how it ends.
        }
    }
}
