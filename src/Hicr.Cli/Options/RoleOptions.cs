using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cluster;
using Hicr.Engine;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Options;

/// <summary>The options that seeds and nodes have in common.</summary>
internal sealed class RoleOptions
{
    public const string Variables = "Each option can also come from a variable: HICR_LISTEN for --listen, and so on.";
    private const string FirstSeed = "127.0.0.1:4053";

    private readonly Terminal terminal;
    private readonly string role;
    private readonly Option<string> listen;
    private readonly Option<string> bind = Text(
        "--bind",
        "HOST",
        "The interface to listen on, if it is not that of --listen; 0.0.0.0 is all."
    );
    private readonly Option<string> seeds = Text(
        "--seeds",
        "HOST:PORT,…",
        "Every seed, spelt as in its --listen. [default: one seed on this machine]"
    );
    private readonly Option<string> secrets = Text("--secrets", "DIR", "The folder that hicr pool init made.");
    private readonly Option<bool> insecure = new("--insecure")
    {
        Description = "Do without certificates and tokens. Only on loopback addresses.",
    };
    private readonly Option<bool> verbose = new("--verbose")
    {
        Description = "Also log every item, and the cluster's own notes.",
    };

    public RoleOptions(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        role = command.Name;
        listen = Text("--listen", "HOST:PORT", $"Where the other members reach this one. [default: {StandardListen}]");
        AddAll(command, listen, bind, seeds, secrets, insecure, verbose);
    }

    private string StandardListen => role == MemberOptions.Seed ? FirstSeed : "127.0.0.1:0";

    public static Uri Url(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? url
            : throw new InputException($"--http takes an address such as https://0.0.0.0:8053, not '{text}'.");

    public bool IsVerbose(ParseResult parsed) => parsed.Setting(verbose, terminal);

    public MemberOptions Read(ParseResult parsed)
    {
        var folder = parsed.Setting(secrets, terminal);
        if ((folder is null) != parsed.Setting(insecure, terminal))
            throw new InputException(
                "Give either --secrets DIR, which hicr pool init DIR makes, or --insecure for a pool on this machine alone."
            );
        var own = parsed.Setting(listen, terminal) ?? StandardListen;
        return new MemberOptions(
            role,
            HostPort.Parse(listen.Name, own),
            [
                .. List(parsed.Setting(seeds, terminal) ?? (role == MemberOptions.Seed ? own : FirstSeed))
                    .Select(seed => HostPort.Parse(seeds.Name, seed)),
            ],
            folder is null ? null : new SecretsFolder(folder),
            parsed.Setting(bind, terminal)
        );
    }
}
