using System.CommandLine;
using Hicr.Engine;

namespace Hicr.Cli.Options;

/// <summary>The DIR argument of a command that adds to a fit's folder.</summary>
internal sealed class FitFolderArgument
{
    private readonly Argument<string> folder = new("DIR") { Description = "The folder that hicr fit wrote." };

    public FitFolderArgument(Command command) => command.Add(folder);

    public string Path(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(folder);
        return File.Exists(path)
            ? throw new InputException($"'{path}' is a file. Name the folder that hicr fit wrote.")
            : path;
    }
}
