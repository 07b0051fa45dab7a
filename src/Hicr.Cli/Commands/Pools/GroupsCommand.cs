using System.CommandLine;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Commands.Pools;

internal sealed class GroupsCommand : ApiCommand
{
    private static readonly Group Standard = new("");
    private readonly Argument<string> name = new("GROUP")
    {
        Description = "The group's name: lower-case letters, digits and hyphens.",
    };
    private readonly Argument<string> tokenId = new("ID") { Description = "The token's id, from hicr groups list." };
    private readonly Option<double?> weight = Optional<double>(
        "--weight",
        $"Its share against other groups that have work. [at first: {Standard.Weight}]"
    );
    private readonly Option<int?> threads = Optional<int>(
        "--max-threads",
        "The most threads at once; 0 is no limit. [at first: 0]"
    );
    private readonly Option<int?> jobs = Optional<int>(
        "--max-jobs",
        $"The most unfinished jobs. [at first: {Standard.MaxJobs}]"
    );
    private readonly Option<int?> storage = Optional<int>(
        "--max-storage",
        $"The most megabytes of cohorts and results. [at first: {Standard.MaxStorageMb}]"
    );

    public GroupsCommand(Terminal terminal)
        : base("groups", "Manage the groups that share a pool. All but list take the admin's token.", terminal)
    {
        Verb(new("list", "List the groups, with their limits and use.") { Json }, ListAsync);
        Verb(
            new("add", "Add a group, and print its first token.") { name, weight, threads, jobs, storage },
            (pool, parsed, cancellation) =>
                PrintTokenAsync(
                    pool.SendAsync<TokenView>(
                        HttpMethod.Post,
                        "/groups",
                        Change(parsed).Apply(new Group(parsed.GetRequiredValue(name))),
                        cancellation
                    )
                )
        );
        Verb(
            new("set", "Change a group's weight or limits.") { name, weight, threads, jobs, storage },
            (pool, parsed, cancellation) =>
                pool.SendAsync(HttpMethod.Patch, Route(parsed), Change(parsed), cancellation)
        );
        Verb(new("token", "Print another token for a group.") { name }, (pool, parsed, cancellation) =>
            PrintTokenAsync(pool.SendAsync<TokenView>(HttpMethod.Post, $"{Route(parsed)}/tokens", null, cancellation))
        );
        Verb(new("revoke", "Revoke a token. The group's jobs go on.") { name, tokenId }, (pool, parsed, cancellation) =>
            pool.SendAsync(
                HttpMethod.Delete,
                $"{Route(parsed)}/tokens/{PoolJobs.Segment(parsed.GetRequiredValue(tokenId))}",
                null,
                cancellation
            )
        );
        Verb(
            new("remove", "Remove a group that has no jobs, with its tokens.") { name },
            (pool, parsed, cancellation) => pool.SendAsync(HttpMethod.Delete, Route(parsed), null, cancellation)
        );
    }

    private async Task ListAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var groups = await pool.GetAsync<List<GroupView>>("/groups", cancellation);
        Print(parsed, groups, () =>
            TextTable.Print(
                Terminal,
                [
                    "group",
                    "token ids",
                    "weight",
                    "max threads",
                    "max jobs",
                    "max MB",
                    "items waiting",
                    "items out",
                    "compute s",
                ],
                groups.Select(one =>
                    (string[])
                        [
                            one.Group.Name,
                            string.Join(' ', one.Tokens),
                            $"{one.Group.Weight}",
                            Limit(one.Group.MaxThreads),
                            Limit(one.Group.MaxJobs),
                            Limit(one.Group.MaxStorageMb),
                            $"{one.Waiting}",
                            $"{one.Leased}",
                            $"{one.Seconds:0}",
                        ]
                ),
                labelColumns: 2
            )
        );
    }

    private async Task PrintTokenAsync(Task<TokenView> issuing)
    {
        var issued = await issuing;
        Terminal.Print(issued.Token);
        Terminal.Notice(
            $"This token, whose id is {issued.Id}, goes in HICR_TOKEN. The pool keeps only its hash, and cannot show it again."
        );
    }

    private GroupChange Change(ParseResult parsed) =>
        new(parsed.GetValue(weight), parsed.GetValue(threads), parsed.GetValue(jobs), parsed.GetValue(storage));

    private string Route(ParseResult parsed) => $"/groups/{PoolJobs.Segment(parsed.GetRequiredValue(name))}";
}
