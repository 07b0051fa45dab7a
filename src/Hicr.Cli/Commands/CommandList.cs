using System.CommandLine;
using Hicr.Cli.Commands.Pools;
using Hicr.Cli.Display;

namespace Hicr.Cli.Commands;

/// <summary>Every command, in the order of the help.</summary>
internal static class CommandList
{
    public static IEnumerable<Command> Create(Terminal terminal) =>
        [
            new CheckCommand(terminal),
            new FitCommand(terminal),
            new ReportCommand(terminal),
            new PredictCommand(terminal),
            new ClassifyCommand(terminal),
            new BootstrapCommand(terminal),
            new ValidateCommand(terminal),
            new SimulateCommand(terminal),
            new JobsCommand(terminal),
            new SeedCommand(terminal),
            new NodeCommand(terminal),
            new PoolCommand(terminal),
            new GroupsCommand(terminal),
            new ClusterCommand(terminal),
        ];
}
