using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Seed;

namespace Hicr.Cli.Commands.Pools;

/// <summary>hicr pool init: makes or renews a pool's secrets.</summary>
internal sealed class PoolCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> folder = new("DIR") { Description = "A new folder for the secrets." };
    private readonly Option<string> hosts = OptionKinds.Text(
        "--hosts",
        "A,B",
        "The names by which users will reach the pool. [default: this machine, and the Kubernetes service]"
    );
    private readonly Option<bool> renew = new("--renew")
    {
        Description = "Issue new certificates from the authority in DIR, and keep its tokens.",
    };

    public PoolCommand(Terminal terminal)
        : base("pool", "Set up a pool.")
    {
        this.terminal = terminal;
        var init = new Command("init", "Make a pool's authority, certificates and admin token.")
        {
            folder,
            hosts,
            renew,
        };
        init.SetAction(Init);
        Add(init);
    }

    private void Init(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(folder);
        var hostNames = OptionKinds.List(parsed.GetValue(hosts) ?? "");
        if (parsed.GetValue(renew))
            PoolSetup.Renew(path, hostNames);
        else
            PoolSetup.Create(path, hostNames);

        terminal.Notice(
            $"The pool's secrets are in '{path}'. "
                + $"Its certificates last {PoolSetup.CertificateDays} days, and --renew replaces them.\n"
                + "Start seeds and nodes with --secrets, give users ca.crt, "
                + "and keep admin.token and ca.key to yourself."
        );
    }
}
