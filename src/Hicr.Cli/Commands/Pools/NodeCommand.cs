using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Node;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Commands.Pools;

internal sealed class NodeCommand : Command
{
    private const int StandardCacheMb = 1000;
    private readonly Terminal terminal;
    private readonly RoleOptions role;
    private readonly Option<string> threads = Text("--threads", "N", "How many cores to use. [default: all]");
    private readonly Option<string> cache = Text(
        "--cache",
        "MB",
        $"The memory for cohorts that are not in use. [default: {StandardCacheMb}]"
    );
    private readonly Option<string> health = Text(
        "--health",
        "URL",
        "Where to answer /healthz and /readyz, over http://. [default: nowhere]"
    );

    public NodeCommand(Terminal terminal)
        : base(MemberOptions.Node, $"Run a pool's node, which computes and keeps nothing. {RoleOptions.Variables}")
    {
        this.terminal = terminal;
        role = new RoleOptions(this, terminal);
        AddAll(this, threads, cache, health);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var options = new NodeOptions(
            role.Read(parsed),
            parsed.Setting(
                threads,
                terminal,
                Math.Min(Environment.ProcessorCount, RunOptions.MaxThreads),
                RunOptions.MaxThreads
            ),
            parsed.Setting(cache, terminal, StandardCacheMb, most: 10_000_000) * 1_000_000L,
            parsed.Setting(health, terminal) is not { } url ? null
                : url.StartsWith("http://", StringComparison.Ordinal)
                && Uri.TryCreate(url, UriKind.Absolute, out var given)
                    ? given
                : throw new InputException($"--health takes an address such as http://0.0.0.0:8054, not '{url}'.")
        );
        using var logs = PoolLog.Create(role.IsVerbose(parsed));
        await NodeHost.RunAsync(options, logs, cancellation);
    }
}
