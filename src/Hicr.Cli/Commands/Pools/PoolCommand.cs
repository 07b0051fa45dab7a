using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Seed;

namespace Hicr.Cli.Commands.Pools;

internal sealed class PoolCommand : Command
{
    public PoolCommand(Terminal terminal)
        : base("pool", "Set up a pool.")
    {
        var folder = new Argument<string>("DIR") { Description = "A new folder for the secrets." };
        var hosts = OptionKinds.Text(
            "--hosts",
            "A,B",
            "The names by which users will reach the pool. [default: this machine, and the Kubernetes service]"
        );
        var renew = new Option<bool>("--renew")
        {
            Description = "Issue new certificates from the authority in DIR, and keep its tokens.",
        };
        var init = new Command("init", "Make a pool's authority, certificates and admin token.")
        {
            folder,
            hosts,
            renew,
        };
        init.SetAction(parsed =>
        {
            var (path, names) = (parsed.GetRequiredValue(folder), OptionKinds.List(parsed.GetValue(hosts) ?? ""));
            if (parsed.GetValue(renew))
                PoolSetup.Renew(path, names);
            else
                PoolSetup.Create(path, names);
            terminal.Notice(
                $"""
                The pool's secrets are in '{path}'. Its certificates last {PoolSetup.CertificateDays} days, and --renew replaces them.
                Start seeds and nodes with --secrets, give users ca.crt, and keep admin.token and ca.key to yourself.
                """
            );
        });
        Add(init);
    }
}
