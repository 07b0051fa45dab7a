using System.CommandLine;
using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Sensitivity;
using Hicr.Files.Input;
using Hicr.Files.Input.Columns;
using Hicr.Files.Report;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Options;

/// <summary>The options that say how a fit is presented. None of them changes result.json.</summary>
internal sealed class ReportFlags
{
    private readonly Option<string[]> labels = ItemList(
        "--label",
        "NAME=TEXT",
        "The report's words for a risk, a column or a level: 1=progression, age=Age, sex=F=women."
    );
    private readonly Option<string> timeUnit = Text(
        "--time-unit",
        "WORD",
        "What the times are counted in, such as months. It names them, and converts nothing."
    );
    private readonly Option<string> formats = Text(
        "--format",
        "pdf,png,docx",
        "Also write the figures as PDF or 300 dpi PNG, and the tables and methods for Word; or none."
    );
    private readonly Option<string> taus = Text(
        "--tau",
        "-0.25,0,0.25,0.5",
        "The ties between the risks to assume in sensitivity.csv, as Kendall's τ."
    );

    // The R and Python packages give their own call, since their command line names a temporary file.
    private readonly Option<string> call = new("--call") { Hidden = true };

    public ReportFlags(Command command) => AddAll(command, labels, timeUnit, formats, taus, call);

    /// <summary>The earlier options, with those that are given in their place. Labels wait for the table.</summary>
    public ReportOptions Read(ParseResult parsed, ReportOptions earlier)
    {
        var options = earlier with { Command = parsed.GetValue(call) ?? earlier.Command };
        if (parsed.GetValue(timeUnit) is { } unit)
            options = options with { TimeUnit = unit is "" or "none" ? null : ColumnNames.Tidy(unit) };
        if (parsed.GetValue(formats) is { } names)
            options = options with { Formats = Formats(names) };
        if (parsed.GetValue(taus) is { } list)
            options = options with { Taus = Taus(list) };
        return options;
    }

    public ReportOptions AddLabels(ParseResult parsed, ReportOptions options, DataSummary data, Dataset dataset)
    {
        var units = Enum.GetValues<TimeUnit>().Select(Names.Spell);
        if (Labels.UnitFromDates(data) is { } unit && units.Except([unit]).Contains(options.TimeUnit))
            throw new InputException(
                $"The times are in {unit}, and --time-unit converts nothing. --unit of the fit does."
            );

        return options with
        {
            Labels = new LabelSettings(data, dataset).Apply(options.Labels, Items(parsed, labels)),
        };
    }

    private IReadOnlyList<double> Taus(string list) =>
        list == "default" ? CohortSensitivity.DefaultTaus : CohortSensitivity.CheckTaus(Decimals(taus.Name, list));

    /// <summary>SVG and HTML are always written, so naming them does no harm.</summary>
    private ReportFormat[] Formats(string names)
    {
        var further = List(names).Except(["none", "svg", "html"], StringComparer.OrdinalIgnoreCase);
        return [.. further.Select(name => Named<ReportFormat>(formats.Name, name)).Order()];
    }
}
