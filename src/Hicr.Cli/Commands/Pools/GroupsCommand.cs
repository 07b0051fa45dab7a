using System.CommandLine;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Commands.Pools;

/// <summary>hicr groups: manages a pool's groups and their tokens.</summary>
internal sealed class GroupsCommand : ApiCommand
{
    private static readonly string[] Headings =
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
        "token names",
    ];

    private static readonly Group Defaults = new(Name: "");

    private readonly Argument<string> name = new("GROUP")
    {
        Description = "The group's name: lower-case letters, digits and hyphens.",
    };
    private readonly Argument<string> tokenId = new("ID") { Description = "The token's id, from hicr groups list." };
    private readonly Option<string> tokenName = Text(
        "--name",
        "TEXT",
        "Whose the token is. Jobs and the log then say who used it."
    );
    private readonly Option<double?> weight = Optional<double>(
        "--weight",
        $"Its share against other groups that have work. [at first: {Defaults.Weight}]"
    );
    private readonly Option<int?> threads = Optional<int>(
        "--max-threads",
        "The most threads at once; 0 is no limit. [at first: 0]"
    );
    private readonly Option<int?> jobs = Optional<int>(
        "--max-jobs",
        $"The most unfinished jobs. [at first: {Defaults.MaxJobs}]"
    );
    private readonly Option<int?> storage = Optional<int>(
        "--max-storage",
        $"The most megabytes of cohorts and results. [at first: {Defaults.MaxStorageMb}]"
    );

    public GroupsCommand(Terminal terminal)
        : base(
            "groups",
            "Manage the groups that share a pool. All but list and usage take the admin's token.",
            terminal
        )
    {
        Verb(new("list", "List the groups, with their limits and use.") { Json }, ListAsync);
        Verb(new("usage", "Show the compute time of each group and month.") { Json }, ShowUsageAsync);
        Verb(
            new("add", "Add a group, and print its first token.") { name, tokenName, weight, threads, jobs, storage },
            AddAsync
        );
        Verb(new("set", "Change a group's weight or limits.") { name, weight, threads, jobs, storage }, SetAsync);
        Verb(new("token", "Print another token for a group.") { name, tokenName }, IssueTokenAsync);
        Verb(new("revoke", "Revoke a token. The group's jobs go on.") { name, tokenId }, RevokeTokenAsync);
        Verb(new("remove", "Remove a group that has no jobs, with its tokens.") { name }, RemoveAsync);
    }

    private static string[] Row(GroupView view) =>
        [
            view.Group.Name,
            string.Join(' ', view.Tokens),
            $"{view.Group.Weight}",
            Limit(view.Group.MaxThreads),
            Limit(view.Group.MaxJobs),
            Limit(view.Group.MaxStorageMb),
            $"{view.Waiting}",
            $"{view.Leased}",
            $"{view.Seconds:0}",
            NamedTokens(view),
        ];

    private static string NamedTokens(GroupView view)
    {
        var named = view.TokenNames?.Where(token => token.Value != "") ?? [];
        return string.Join(", ", named.Select(token => $"{token.Key}={token.Value}"));
    }

    private static string[] Row(Usage usage) =>
        [usage.Month, usage.Group, $"{usage.Seconds / 3600:0.00}", $"{usage.Seconds:0}", $"{usage.Items}"];

    private async Task ListAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var groups = await pool.GetAsync<List<GroupView>>("/groups", cancellation);
        Print(parsed, groups, () => TextTable.Print(Terminal, Headings, groups.Select(Row), labelColumns: 2));
    }

    private async Task ShowUsageAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var months = await pool.GetAsync<List<Usage>>("/usage", cancellation);
        string[] header = ["month", "group", "compute h", "compute s", "items"];
        Print(parsed, months, () => TextTable.Print(Terminal, header, months.Select(Row), labelColumns: 2));
    }

    private async Task AddAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var group = ReadChange(parsed).Apply(new Group(parsed.GetRequiredValue(name)));
        var route = $"/groups{NameQuery(parsed)}";
        var issued = await pool.SendAsync<TokenView>(HttpMethod.Post, route, group, cancellation);
        PrintToken(issued);
    }

    private async Task SetAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation) =>
        await pool.SendAsync(HttpMethod.Patch, GroupRoute(parsed), ReadChange(parsed), cancellation);

    private async Task IssueTokenAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var route = $"{GroupRoute(parsed)}/tokens{NameQuery(parsed)}";
        var issued = await pool.SendAsync<TokenView>(HttpMethod.Post, route, body: null, cancellation);
        PrintToken(issued);
    }

    private async Task RevokeTokenAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation)
    {
        var route = $"{GroupRoute(parsed)}/tokens/{PoolJobs.Segment(parsed.GetRequiredValue(tokenId))}";
        await pool.SendAsync(HttpMethod.Delete, route, body: null, cancellation);
    }

    private async Task RemoveAsync(PoolClient pool, ParseResult parsed, CancellationToken cancellation) =>
        await pool.SendAsync(HttpMethod.Delete, GroupRoute(parsed), body: null, cancellation);

    private void PrintToken(TokenView issued)
    {
        Terminal.Print(issued.Token);
        Terminal.Notice(
            $"This token, whose id is {issued.Id}, goes in HICR_TOKEN. "
                + "The pool keeps only its hash, and cannot show it again."
        );
    }

    private GroupChange ReadChange(ParseResult parsed) =>
        new(parsed.GetValue(weight), parsed.GetValue(threads), parsed.GetValue(jobs), parsed.GetValue(storage));

    private string NameQuery(ParseResult parsed) =>
        parsed.GetValue(tokenName) is { } text ? $"?{GroupRoutes.TokenName}={Uri.EscapeDataString(text)}" : "";

    private string GroupRoute(ParseResult parsed) => $"/groups/{PoolJobs.Segment(parsed.GetRequiredValue(name))}";
}
