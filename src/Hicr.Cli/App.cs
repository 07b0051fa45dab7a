using System.CommandLine;
using Hicr.Cli.Commands;
using Hicr.Cli.Display;
using Hicr.Cli.Local;
using Hicr.Engine;

namespace Hicr.Cli;

/// <summary>
/// Parses a command line, runs the command, and turns every way of failing into a message and an exit status.
/// </summary>
internal static class App
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>The status that shells give a program stopped by Ctrl+C.</summary>
    public const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var parsed = Parse(arguments, terminal);
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors)
                terminal.Notice($"error: {error.Message}");
            terminal.Notice("Add --help to see what the command takes.");
            return BadInput;
        }

        // The parser's own handling is turned off: exceptions are dealt with below, and signals in Program.cs.
        var configuration = new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
            Output = terminal.Output,
            Error = terminal.Error,
        };
        try
        {
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            terminal.Notice("Interrupted. Run the same command again to go on where it stopped.");
            return Interrupted;
        }
        catch (Exception error)
        {
            terminal.Notice($"error: {Explain(error)}");
            return error is InputException ? BadInput : Failed;
        }
    }

    private static ParseResult Parse(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand("Survival analysis with competing risks that hidden classes tie together.");
        foreach (var command in CommandList.Create(terminal))
            root.Add(command);

        // A column may be called @x, which must not be taken for a file of arguments.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        return root.Parse(arguments.Length == 0 ? ["--help"] : arguments, configuration);
    }

    private static string Explain(Exception error) =>
        error switch
        {
            InputException or AnalysisFailedException or IOException or UnauthorizedAccessException => error.Message,
            OutOfMemoryException => "There is not enough memory. Use fewer rows, covariates or threads.",
            _ => $"hicr failed through a fault of its own. Please report this:\n{error}",
        };
}
