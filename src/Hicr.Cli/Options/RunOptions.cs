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

    /// <summary>The number of threads that was asked for, or else one for each core.</summary>
    public static int Threads(int? asked)
    {
        var count = asked ?? Math.Min(Environment.ProcessorCount, MaxThreads);
        if (count is < 1 or > MaxThreads)
            throw new InputException($"--threads takes a number from 1 to {MaxThreads}.");
        return count;
    }

    public int Threads(ParseResult parsed) => Threads(parsed.GetValue(threads));

    /// <summary>Where the job's files and messages go.</summary>
    public JobSite Site(ParseResult parsed, Terminal terminal, string folder)
    {
        return new JobSite(folder, parsed.GetValue(overwrite), terminal, parsed.GetValue(quiet))
        {
            Threads = Threads(parsed),
        };
    }

    /// <summary>Starts what will run the job. Call it before reading the data, since it warms up meanwhile.</summary>
    /// <remarks>People's records leave this machine only if --server is typed: HICR_SERVER is not enough.</remarks>
    public IJobRunner Start(ParseResult parsed, JobSite site)
    {
        var threadCount = Threads(parsed);
        var isDetached = parsed.GetValue(detach);
        if (server.IsGiven(parsed))
            return new PoolRunner(site, server.Connect(parsed, site.Terminal), JobName(parsed, site), isDetached);
        if (isDetached)
            throw new InputException("--detach needs --server.");
        return new LocalRunner(site, threadCount);
    }

    /// <summary>What the pool lists the job as: the command and the folder's name, such as "fit hicr-out".</summary>
    private static string JobName(ParseResult parsed, JobSite site)
    {
        var folderName = Path.GetFileName(Path.TrimEndingDirectorySeparator(site.Folder));
        return $"{parsed.CommandResult.Command.Name} {folderName}";
    }
}
