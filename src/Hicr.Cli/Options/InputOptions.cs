using System.CommandLine;
using System.Globalization;
using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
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
        Description =
            "The column with the time of the event or of censoring. Of several, a,b, the first with a value counts.",
        HelpName = "COL",
        Required = true,
    };
    private readonly Option<string> outcome = new("--event")
    {
        Description =
            "The column with the outcome: censored, or which risk. Or a column of 0 and 1 for each risk: a,b.",
        HelpName = "COL",
        Required = true,
    };
    private readonly Option<string> entry = Text(
        "--entry",
        "COL",
        "The column with the time of delayed entry, on the scale of --time. With --id: the start of each interval."
    );
    private readonly Option<string> origin = Text(
        "--origin",
        "COL",
        "The column with the date from which time runs. --time and --entry may then be dates."
    );
    private readonly Option<string> unit = Text(
        "--unit",
        "days|months|years",
        "With --origin: what time is counted in. [default: years]"
    );
    private readonly Option<string> from = Text(
        "--from",
        "TIME",
        "With --entry: when the curves start. Nobody counts as at risk before it."
    );
    private readonly Option<string> strata = Text(
        "--strata",
        "COL",
        "A column whose levels each have base hazards of their own."
    );
    private readonly Option<string> frequency = Text(
        "--frequency",
        "COL",
        "The column that says how many people each row stands for."
    );
    private readonly Option<string> weights = Text(
        "--weights",
        "COL",
        "The column of sampling weights, as in a survey or a case-cohort study. Errors are then robust."
    );
    private readonly Option<string> imputation = Text(
        "--imputation",
        "COL",
        "The column that numbers the imputations of a stacked table, such as .imp or _mi_m."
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
    private readonly Option<string[]> exclude = ItemList("--exclude", "A,B", "Columns to leave out of the covariates.");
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
    private readonly Option<string[]> levels = ItemList(
        "--levels",
        "COL=A,COL=B",
        "The order of a factor's levels, or of the risks. [default: by number, then by alphabet]"
    );
    private readonly Option<string[]> by = ItemList(
        "--by",
        "A,B",
        "Columns to draw curves by: a factor's levels, or a number's quartiles."
    );

    public InputOptions(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        AddAll(
            command,
            time,
            outcome,
            entry,
            origin,
            unit,
            from,
            censored,
            primary,
            covariates,
            exclude,
            categorical,
            references,
            levels,
            by
        );
        AddAll(command, strata, frequency, weights, imputation);
        table = new TableFlags(command, "The cohort, with a row for each person or interval.");
    }

    /// <summary>Reads the cohort and shows how it was understood, so that a mistake is seen before the sweep.</summary>
    public Dataset Read(ParseResult parsed)
    {
        var dataset = ReadSilently(parsed);
        DataPrinter.Announce(terminal, dataset);

        // The option itself belongs to RunOptions, so it is found by its name.
        var isQuiet = parsed.Tokens.Any(token => token.Value == "--quiet");
        if (!isQuiet)
            DataPrinter.Preview(terminal, dataset.Summary);
        return dataset;
    }

    public Dataset ReadSilently(ParseResult parsed) =>
        DatasetReader.Read(table.Path(parsed), table.Fill(parsed, ColumnRoles(parsed)));

    public GroupOptions Groups(ParseResult parsed) =>
        new GroupOptions(
            Items(parsed, by),
            Items(parsed, categorical),
            Items(parsed, levels),
            Missing: [],
            NotMissing: []
        ).Trimmed();

    private ReadOptions ColumnRoles(ParseResult parsed)
    {
        return new ReadOptions
        {
            Time = parsed.GetRequiredValue(time),
            Event = parsed.GetRequiredValue(outcome),
            Entry = parsed.GetValue(entry),
            Origin = parsed.GetValue(origin),
            Unit = parsed.GetValue(unit) is { } name ? Named<TimeUnit>("--unit", name) : null,
            From = From(parsed),
            Strata = parsed.GetValue(strata),
            Frequency = parsed.GetValue(frequency),
            Weights = parsed.GetValue(weights),
            Imputation = parsed.GetValue(imputation),
            Exclude = Items(parsed, exclude),
            Censored = Items(parsed, censored),
            Primary = parsed.GetValue(primary),
            Covariates = Covariates(parsed),
            Categorical = Items(parsed, categorical),
            References = Items(parsed, references),
            Levels = Items(parsed, levels),
            By = Items(parsed, by),
        };
    }

    private double? From(ParseResult parsed)
    {
        if (parsed.GetValue(from) is not { } text)
            return null;
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var time);
        return isNumber && double.IsFinite(time) && time >= 0
            ? time
            : throw new InputException($"--from takes a time such as 50 or 0.5, not '{text}'.");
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
