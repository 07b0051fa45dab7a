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

    private const string LocalSeed = "127.0.0.1:4053";
    private const string AnyLocalPort = "127.0.0.1:0";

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
        listen = Text("--listen", "HOST:PORT", $"Where the other members reach this one. [default: {DefaultListen}]");
        AddAll(command, listen, bind, seeds, secrets, insecure, verbose);
    }

    private bool IsSeed => role == MemberOptions.Seed;

    private string DefaultListen => IsSeed ? LocalSeed : AnyLocalPort;

    /// <summary>Reads the value of --http, which is a scheme, a host and a port, and no more.</summary>
    public static Uri Url(string text)
    {
        var isUrl = Uri.TryCreate(text, UriKind.Absolute, out var url);
        if (!isUrl || url is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" })
            throw new InputException($"--http takes an address such as https://0.0.0.0:8053, not '{text}'.");
        return url;
    }

    public bool IsVerbose(ParseResult parsed) => parsed.Setting(verbose, terminal);

    public MemberOptions Read(ParseResult parsed)
    {
        var secretsPath = ReadSecretsPath(parsed);
        var listenText = parsed.Setting(listen, terminal) ?? DefaultListen;
        var ownAddress = HostPort.Parse(listen.Name, listenText);

        // Unless told otherwise, a seed is its pool's only one, and a node looks for a seed on this machine.
        var defaultSeeds = IsSeed ? listenText : LocalSeed;
        var seedsText = parsed.Setting(seeds, terminal) ?? defaultSeeds;
        var seedAddresses = Array.ConvertAll(List(seedsText), seed => HostPort.Parse(seeds.Name, seed));

        var secretsFolder = secretsPath is null ? null : new SecretsFolder(secretsPath);
        return new MemberOptions(role, ownAddress, seedAddresses, secretsFolder, parsed.Setting(bind, terminal));
    }

    /// <summary>Null if the user has asked for a pool without secrets, which must be said outright.</summary>
    private string? ReadSecretsPath(ParseResult parsed)
    {
        var path = parsed.Setting(secrets, terminal);
        var hasSecrets = path is not null;
        var isInsecure = parsed.Setting(insecure, terminal);
        if (hasSecrets == isInsecure)
        {
            throw new InputException(
                "Give either --secrets DIR, which hicr pool init DIR makes, "
                    + "or --insecure for a pool on this machine alone."
            );
        }

        return path;
    }
}
