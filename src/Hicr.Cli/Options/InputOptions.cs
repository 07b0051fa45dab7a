using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Files.Input;

namespace Hicr.Cli.Options;

/// <summary>The options that say which table to read, and what its columns mean.</summary>
internal sealed class InputOptions
{
    private readonly Terminal terminal;
    private readonly TableFlags table;
    private readonly Option<string> time = new("--time")
    {
        Description = "The column with the time of the event or of censoring.",
        HelpName = "COL",
        Required = true,
    };
    private readonly Option<string> outcome = new("--event")
    {
        Description = "The column with the outcome: censored, or which risk.",
        HelpName = "COL",
        Required = true,
    };
    private readonly Option<string> entry = OptionKinds.Text(
        "--entry",
        "COL",
        "The column with the time of delayed entry, on the scale of --time."
    );
    private readonly Option<string[]> censored = TableFlags.ListOption(
        "--censored",
        "V,W",
        "The outcomes that mean censored, or none. [default: 0, or a plain word for it]"
    );
    private readonly Option<string> primary = OptionKinds.Text(
        "--primary",
        "V",
        "The risk of interest. [default: the first by number or alphabet]"
    );
    private readonly Option<string[]> covariates = TableFlags.ListOption(
        "--covariates",
        "A,B",
        "The columns to adjust for, or none. [default: every other column, less row numbers, identifiers and dates]"
    );

    private readonly Option<string[]> categorical = TableFlags.ListOption(
        "--categorical",
        "A,B",
        "Columns whose numbers are codes for categories."
    );
    private readonly Option<string[]> references = TableFlags.ListOption(
        "--reference",
        "COL=LEVEL",
        "The level that a factor's others are compared with. [default: the first]"
    );
    private readonly Option<string[]> by = TableFlags.ListOption(
        "--by",
        "A,B",
        "Columns to draw curves by: a factor's levels, or a number's quartiles."
    );

    public InputOptions(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        OptionKinds.AddAll(command, time, outcome, entry, censored, primary, covariates, categorical, references, by);
        table = new TableFlags(command, "The cohort, with one row for each person.");
    }

    /// <summary>Reads the cohort and shows how it was understood, so that a mistake can be seen before the sweep.</summary>
    public Dataset Read(ParseResult parsed)
    {
        var dataset = DataPrinter.Announce(
            terminal,
            DatasetReader.Read(
                table.Path(parsed),
                table.Fill(
                    parsed,
                    new ReadOptions
                    {
                        Time = parsed.GetRequiredValue(time),
                        Event = parsed.GetRequiredValue(outcome),
                        Entry = parsed.GetValue(entry),
                        Censored = TableFlags.Items(parsed, censored),
                        Primary = parsed.GetValue(primary),
                        Covariates = parsed.GetValue(covariates) switch
                        {
                            null or [] => null,
                            ["none"] => [],
                            _ => TableFlags.Items(parsed, covariates),
                        },
                        Categorical = TableFlags.Items(parsed, categorical),
                        References = TableFlags.Items(parsed, references),
                        By = TableFlags.Items(parsed, by),
                    }
                )
            )
        );
        if (!parsed.Tokens.Any(token => token.Value == "--quiet"))
            DataPrinter.Preview(terminal, dataset.Summary);
        return dataset;
    }
}
