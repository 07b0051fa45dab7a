using System.CommandLine;
using System.Globalization;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Node;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Commands.Pools;

/// <summary>hicr node: runs a member of a pool that computes items.</summary>
internal sealed class NodeCommand : Command
{
    private const int DefaultCacheMb = 1000;
    private const int LargestCacheMb = 10_000_000;
    private const int MostIdleUnits = 10_000_000;
    private const long BytesPerMb = 1_000_000;

    private readonly Terminal terminal;
    private readonly RoleOptions role;
    private readonly Option<string> threads = Text("--threads", "N", "How many cores to use. [default: all]");
    private readonly Option<string> cache = Text(
        "--cache",
        "MB",
        $"The memory for cohorts that are not in use. [default: {DefaultCacheMb}]"
    );
    private readonly Option<string> health = Text(
        "--health",
        "URL",
        "Where to answer /healthz and /readyz, over http://. [default: nowhere]"
    );
    private readonly Option<string> idleExit = Text(
        "--idle-exit",
        "TIME",
        "Leave the pool and exit after so long without work: 90s, 10m or 2h. [default: never]"
    );

    public NodeCommand(Terminal terminal)
        : base(MemberOptions.Node, $"Run a pool's node, which computes and keeps nothing. {RoleOptions.Variables}")
    {
        this.terminal = terminal;
        role = new RoleOptions(this, terminal);
        AddAll(this, threads, cache, health, idleExit);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var member = role.Read(parsed);
        var cores = Math.Min(Environment.ProcessorCount, RunOptions.MaxThreads);
        var threadCount = parsed.Setting(threads, terminal, cores, most: RunOptions.MaxThreads);
        var cacheMb = parsed.Setting(cache, terminal, DefaultCacheMb, most: LargestCacheMb);
        var healthUrl = ParseHealthUrl(parsed.Setting(health, terminal));
        var options = new NodeOptions(member, threadCount, cacheMb * BytesPerMb, healthUrl)
        {
            IdleExit = ParseIdleTime(parsed.Setting(idleExit, terminal)),
        };

        using var logs = PoolLog.Create(role.IsVerbose(parsed));
        await NodeHost.RunAsync(options, logs, cancellation);
    }

    /// <summary>A whole number with its unit, which is seconds if there is none.</summary>
    internal static TimeSpan? ParseIdleTime(string? text)
    {
        if (text is null)
            return null;

        var (digits, unitSeconds) = text switch
        {
            [.. var number, 'h'] => (number, 3600),
            [.. var number, 'm'] => (number, 60),
            [.. var number, 's'] => (number, 1),
            _ => (text, 1),
        };
        var isNumber = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count);
        if (isNumber && count is > 0 and <= MostIdleUnits)
            return TimeSpan.FromSeconds((long)count * unitSeconds);
        throw new InputException($"--idle-exit takes a time such as 90s, 10m or 2h, not '{text}'.");
    }

    private static Uri? ParseHealthUrl(string? text)
    {
        if (text is null)
            return null;
        if (text.StartsWith("http://", StringComparison.Ordinal) && Uri.TryCreate(text, UriKind.Absolute, out var url))
            return url;
        throw new InputException($"--health takes an address such as http://0.0.0.0:8054, not '{text}'.");
    }
}
