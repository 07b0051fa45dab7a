using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Files.Input;
using static Hicr.Cli.Options.OptionKinds;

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
    private readonly Option<string> entry = Text(
        "--entry",
        "COL",
        "The column with the time of delayed entry, on the scale of --time."
    );
    private readonly Option<string[]> censored = ItemList(
        "--censored",
        "V,W",
        "The outcomes that mean censored, or none. [default: 0, or a plain word for it]"
    );
    private readonly Option<string> primary = Text(
        "--primary",
        "V",
        "The risk of interest. [default: the first by number or alphabet]"
    );
    private readonly Option<string[]> covariates = ItemList(
        "--covariates",
        "A,B",
        "The columns to adjust for, or none. [default: every other column, less row numbers, identifiers and dates]"
    );
    private readonly Option<string[]> categorical = ItemList(
        "--categorical",
        "A,B",
        "Columns whose numbers are codes for categories."
    );
    private readonly Option<string[]> references = ItemList(
        "--reference",
        "COL=LEVEL",
        "The level that a factor's others are compared with. [default: the first]"
    );
    private readonly Option<string[]> by = ItemList(
        "--by",
        "A,B",
        "Columns to draw curves by: a factor's levels, or a number's quartiles."
    );

    public InputOptions(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        AddAll(command, time, outcome, entry, censored, primary, covariates, categorical, references, by);
        table = new TableFlags(command, "The cohort, with one row for each person.");
    }

    /// <summary>Reads the cohort and shows how it was understood, so that a mistake is seen before the sweep.</summary>
    public Dataset Read(ParseResult parsed)
    {
        var options = table.Fill(parsed, ColumnRoles(parsed));
        var dataset = DatasetReader.Read(table.Path(parsed), options);
        DataPrinter.Announce(terminal, dataset);

        // The option itself belongs to RunOptions, so it is found by its name.
        var isQuiet = parsed.Tokens.Any(token => token.Value == "--quiet");
        if (!isQuiet)
            DataPrinter.Preview(terminal, dataset.Summary);
        return dataset;
    }

    private ReadOptions ColumnRoles(ParseResult parsed)
    {
        return new ReadOptions
        {
            Time = parsed.GetRequiredValue(time),
            Event = parsed.GetRequiredValue(outcome),
            Entry = parsed.GetValue(entry),
            Censored = Items(parsed, censored),
            Primary = parsed.GetValue(primary),
            Covariates = Covariates(parsed),
            Categorical = Items(parsed, categorical),
            References = Items(parsed, references),
            By = Items(parsed, by),
        };
    }

    /// <summary>Null if the option is not given, which leaves the choice to the reader.</summary>
    private string[]? Covariates(ParseResult parsed) =>
        parsed.GetValue(covariates) switch
        {
            null or [] => null,
            ["none"] => [],
            _ => Items(parsed, covariates),
        };
}
