using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Seed;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Commands.Pools;

internal sealed class SeedCommand : Command
{
    private const int StandardUploadMb = 250,
        StandardItems = 200_000;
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
        $"The largest upload. [default: {StandardUploadMb}]"
    );
    private readonly Option<string> items = Text(
        "--max-items",
        "N",
        $"The most work items that a job may start with. [default: {StandardItems}]"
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
        var options = new SeedOptions(
            member,
            RoleOptions.Url(
                parsed.Setting(http, terminal) ?? $"{(member.Secrets is null ? "http" : "https")}://127.0.0.1:8053"
            ),
            parsed.Setting(database, terminal)
                ?? throw new InputException(
                    "Say where the pool is to keep its jobs: --database FILE, or --database postgres://…"
                ),
            parsed.Setting(upload, terminal, StandardUploadMb, most: 1500),
            parsed.Setting(items, terminal, StandardItems, most: 10_000_000)
        );
        using var logs = PoolLog.Create(role.IsVerbose(parsed));
        await SeedHost.RunAsync(options, logs, cancellation);
    }
}
