using System.CommandLine;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Engine;

namespace Hicr.Cli.Options;

/// <summary>
/// The options that name a pool. There is none for the token, because other users of a machine can see a command line.
/// </summary>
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
    private readonly Option<string> certificateAuthority = new("--ca")
    {
        Description = "The pool's ca.crt. [default: HICR_CA]",
        HelpName = "FILE",
        Recursive = true,
    };

    public Option[] All => [server, certificateAuthority];

    /// <summary>Whether --server was typed. Its variable does not count.</summary>
    public bool IsGiven(ParseResult parsed) => parsed.GetValue(server) is not null;

    public PoolClient Connect(ParseResult parsed, Terminal terminal)
    {
        var url = parsed.Setting(server, terminal);
        if (url is null)
            throw new InputException("Name the pool with --server URL, or in HICR_SERVER.");
        var token = terminal.Variable("HICR_TOKEN");
        var certificatePath = parsed.Setting(certificateAuthority, terminal);
        return new PoolClient(new PoolAddress(url, token, certificatePath), terminal);
    }
}
