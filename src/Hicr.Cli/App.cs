using System.CommandLine;
using Hicr.Cli.Commands;
using Hicr.Cli.Display;
using Hicr.Cli.Local;
using Hicr.Engine;

namespace Hicr.Cli;

/// <summary>Parses a command line, runs the command, and turns every way of failing into a message and an exit status.</summary>
internal static class App
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2,
        Interrupted = 130;

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var root = new RootCommand("Survival analysis with competing risks that hidden classes tie together.");
        foreach (var command in CommandList.Create(terminal))
            root.Add(command);

        // A column may be called @x, which must not be taken for a file of arguments.
        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors)
                terminal.Notice($"error: {error.Message}");
            terminal.Notice("Add --help to see what the command takes.");
            return BadInput;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
                Output = terminal.Output,
                Error = terminal.Error,
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            terminal.Notice("Interrupted. Run the same command again to go on where it stopped.");
            return Interrupted;
        }
        catch (Exception error)
        {
            terminal.Notice(
                error switch
                {
                    InputException or AnalysisFailedException or IOException or UnauthorizedAccessException =>
                        $"error: {error.Message}",
                    OutOfMemoryException => "error: There is not enough memory. Use fewer rows, covariates or threads.",
                    _ => $"error: hicr failed through a fault of its own. Please report this:\n{error}",
                }
            );
            return error is InputException ? BadInput : Failed;
        }
    }
}
