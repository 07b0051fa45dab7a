using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Files.Input;

namespace Hicr.Cli.Options;

/// <summary>The options that say which table to read, and what its columns mean.</summary>
internal sealed class InputOptions
{
    private readonly Terminal terminal;
    private readonly Argument<string> data = new("DATA") { Description = "The cohort: a table with one row for each person." };
    private readonly Option<string> time = new("--time") { Description = "The column with the time of the event or of censoring.", HelpName = "COL", Required = true };
    private readonly Option<string> outcome = new("--event") { Description = "The column with the outcome: censored, or which risk.", HelpName = "COL", Required = true };
    private readonly Option<string> covariates = OptionKinds.Text("--covariates", "A,B", "The columns to adjust for. [default: every other column]");

    public InputOptions(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(data);
        OptionKinds.AddAll(command, time, outcome, covariates);
    }

    public Dataset Read(ParseResult parsed) => DataPrinter.Announce(terminal, DatasetReader.Read(parsed.GetRequiredValue(data), new ReadOptions
    {
        Time = parsed.GetRequiredValue(time),
        Event = parsed.GetRequiredValue(outcome),
        Covariates = parsed.GetValue(covariates) is { } list ? OptionKinds.List(list) : null,
    }));
}
