using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Running;
using Hicr.Engine;

namespace Hicr.Cli.Options;

/// <summary>The options that say how work is run. None of them changes a result.</summary>
internal sealed class RunOptions
{
    public const int MaxThreads = 1024;
    private readonly Option<int?> threads = ThreadsOption();
    private readonly Option<bool> overwrite = new("--overwrite")
    {
        Description = "Discard the finished work in the folder, and start afresh.",
    };
    private readonly Option<bool> quiet = new("--quiet")
    {
        Description = "Show no progress. Warnings and errors are still shown.",
    };
    private readonly Option<bool> detach = new("--detach")
    {
        Description = "With --server: print the job's id and end. hicr jobs fetch gets the results.",
    };
    private readonly ServerOptions server = new(
        "Run on the pool at this address, with the token in HICR_TOKEN. [default: this machine]"
    );

    public RunOptions(Command command) =>
        OptionKinds.AddAll(command, [threads, overwrite, quiet, .. server.All, detach]);

    public static Option<int?> ThreadsOption() =>
        OptionKinds.Optional<int>("--threads", "How many cores to use. [default: all]");

    public int Threads(ParseResult parsed) => Threads(parsed.GetValue(threads));

    public static int Threads(int? asked) =>
        (asked ?? Math.Min(Environment.ProcessorCount, MaxThreads)) is var count and >= 1 and <= MaxThreads
            ? count
            : throw new InputException($"--threads takes a number from 1 to {MaxThreads}.");

    public JobSite Site(ParseResult parsed, Terminal terminal, string folder) =>
        new(folder, parsed.GetValue(overwrite), terminal, parsed.GetValue(quiet))
        {
            Threads = Threads(parsed),
            Command = RepeatCommand.Build(parsed),
        };

    /// <summary>Call it before reading the data, since the runner warms up meanwhile. Records leave this machine only if --server is typed.</summary>
    public IJobRunner Start(ParseResult parsed, JobSite site)
    {
        var count = Threads(parsed);
        if (!server.IsGiven(parsed))
            return parsed.GetValue(detach)
                ? throw new InputException("--detach needs --server.")
                : new LocalRunner(site, count);
        var name =
            $"{parsed.CommandResult.Command.Name} {Path.GetFileName(Path.TrimEndingDirectorySeparator(site.Folder))}";
        return new PoolRunner(site, server.Connect(parsed, site.Terminal), name, parsed.GetValue(detach));
    }
}
