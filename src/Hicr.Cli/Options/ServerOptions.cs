using System.CommandLine;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Engine;

namespace Hicr.Cli.Options;

/// <summary>The options that name a pool. The token has none, because other users of a machine can see a command line.</summary>
internal sealed class ServerOptions(
    string description = "The pool's address, with the token in HICR_TOKEN. [default: HICR_SERVER]"
)
{
    private readonly Option<string> server = new("--server")
    {
        Description = description,
        HelpName = "URL",
        Recursive = true,
    };
    private readonly Option<string> authority = new("--ca")
    {
        Description = "The pool's ca.crt. [default: HICR_CA]",
        HelpName = "FILE",
        Recursive = true,
    };

    public Option[] All => [server, authority];

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(server) is not null;

    public PoolClient Connect(ParseResult parsed, Terminal terminal) =>
        new(
            new PoolAddress(
                parsed.Setting(server, terminal)
                    ?? throw new InputException("Name the pool with --server URL, or in HICR_SERVER."),
                terminal.Variable("HICR_TOKEN"),
                parsed.Setting(authority, terminal)
            ),
            terminal
        );
}
