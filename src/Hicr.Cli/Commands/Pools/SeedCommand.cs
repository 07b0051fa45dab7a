using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Seed;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Commands.Pools;

/// <summary>hicr seed: runs a member of a pool that keeps jobs and serves the API.</summary>
internal sealed class SeedCommand : Command
{
    private const int DefaultUploadMb = 250;
    private const int LargestUploadMb = 1500;
    private const int DefaultItems = 200_000;
    private const int MostItems = 10_000_000;

    private readonly Terminal terminal;
    private readonly RoleOptions role;
    private readonly Option<string> http = Text(
        "--http",
        "URL",
        "Where to serve the API and the pool page. [default: port 8053 of 127.0.0.1]"
    );
    private readonly Option<string> database = Text(
        "--database",
        "FILE|postgres://…",
        "Where jobs, cohorts and groups are kept. A file serves one seed only."
    );
    private readonly Option<string> upload = Text(
        "--max-upload",
        "MB",
        $"The largest upload. [default: {DefaultUploadMb}]"
    );
    private readonly Option<string> items = Text(
        "--max-items",
        "N",
        $"The most work items that a job may start with. [default: {DefaultItems}]"
    );

    public SeedCommand(Terminal terminal)
        : base(MemberOptions.Seed, $"Run a pool's seed, which keeps jobs and serves the API. {RoleOptions.Variables}")
    {
        this.terminal = terminal;
        role = new RoleOptions(this, terminal);
        AddAll(this, http, database, upload, items);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var member = role.Read(parsed);
        var scheme = member.Secrets is null ? "http" : "https";
        var url = RoleOptions.Url(parsed.Setting(http, terminal) ?? $"{scheme}://127.0.0.1:8053");
        var databaseLocation = parsed.Setting(database, terminal);
        if (databaseLocation is null)
            throw new InputException(
                "Say where the pool is to keep its jobs: --database FILE, or --database postgres://…"
            );
        var maxUploadMb = parsed.Setting(upload, terminal, DefaultUploadMb, most: LargestUploadMb);
        var maxItems = parsed.Setting(items, terminal, DefaultItems, most: MostItems);
        var options = new SeedOptions(member, url, databaseLocation, maxUploadMb, maxItems);

        using var logs = PoolLog.Create(role.IsVerbose(parsed));
        await SeedHost.RunAsync(options, logs, cancellation);
    }
}
