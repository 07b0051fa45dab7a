using System.CommandLine;
using Hicr.Engine;

namespace Hicr.Cli.Options;

/// <summary>The options that say how work is run. None of them changes a result.</summary>
internal sealed class RunOptions
{
    private const int MaxThreads = 1024;
    private readonly Option<int?> threads = OptionKinds.Optional<int>("--threads", "How many cores to use. [default: all]");
    private readonly Option<bool> overwrite = new("--overwrite") { Description = "Discard the finished work in the folder, and start afresh." };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Show no progress. Warnings and errors are still shown." };

    public RunOptions(Command command) => OptionKinds.AddAll(command, threads, overwrite, quiet);

    public int Threads(ParseResult parsed) => (parsed.GetValue(threads) ?? Math.Min(Environment.ProcessorCount, MaxThreads)) is var count and >= 1 and <= MaxThreads
        ? count
        : throw new InputException($"--threads takes a number from 1 to {MaxThreads}.");

    public bool Overwrites(ParseResult parsed) => parsed.GetValue(overwrite);

    public bool IsQuiet(ParseResult parsed) => parsed.GetValue(quiet);
}
