using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Local;
using Hicr.Cli.Options;
using Hicr.Engine;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Output;
using Hicr.Files.Report;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Commands;

/// <summary>hicr report: redraws a finished fit from its result.json.</summary>
internal sealed class ReportCommand : Command
{
    private readonly Terminal terminal;
    private readonly FitFolderArgument folder;
    private readonly NewPeopleInput input;
    private readonly ReportFlags report;
    private readonly Option<string[]> by = ItemList(
        "--by",
        "A,B",
        "Columns to draw curves by; or none for the default."
    );
    private readonly Option<string[]> categorical = ItemList(
        "--categorical",
        "A,B",
        "Columns of --by whose numbers are codes for categories."
    );
    private readonly Option<string[]> levels = ItemList("--levels", "COL=A,COL=B", "The order of the groups of --by.");
    private readonly Option<int?> threads = RunOptions.ThreadsOption();

    public ReportCommand(Terminal terminal)
        : base(
            "report",
            "Redraw a fit's report with other labels, groups or formats. Options not given stay as they were."
        )
    {
        this.terminal = terminal;
        folder = new FitFolderArgument(this);
        report = new ReportFlags(this);
        AddAll(this, by, categorical, levels, threads);
        input = new NewPeopleInput(this, terminal);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var cores = new Cores(RunOptions.Threads(parsed.GetValue(threads)), cancellation);
        var path = folder.Path(parsed);

        // A fit that ended meanwhile would otherwise get the report of the one before.
        using var hold = new JournalFolder(path);
        if (Directory.Exists(path))
            hold.Lock();
        var result = ResultJson.Read(path);

        var earlier = ReportOptionsJson.Read(path) ?? ReportOptions.Default;
        var options = report.Read(parsed, earlier) with { Groups = Groups(parsed, earlier.Groups) };
        const string Remedy = "Name the same table.";
        var dataset = await input.ReadFittedAsync(parsed, result, Remedy, options.Groups, cancellation);
        options = report.AddLabels(parsed, options, result.Data, dataset);
        if (!options.Groups.By.SequenceEqual(earlier.Groups.By) || !options.Taus.SequenceEqual(earlier.Taus))
            options = options with { IsRegrouped = true };

        var output = AnalysisOutput.Redraw(path, result, dataset, options, cores);
        output.Write(path);
        if (output.FontWarning() is { } warning)
            terminal.Notice(warning);
        terminal.Notice($"The report is '{Path.Combine(path, ReportPage.FileName)}'.");
    }

    private GroupOptions Groups(ParseResult parsed, GroupOptions earlier)
    {
        var table = input.Options(parsed);
        var given = new GroupOptions(
            Items(parsed, by),
            Items(parsed, categorical),
            Items(parsed, levels),
            table.Missing,
            table.NotMissing
        );
        return given switch
        {
            { By: ["none"] } => GroupOptions.None,
            { By.Count: > 0 } => given,
            { Categorical.Count: 0, Levels.Count: 0 } => earlier with
            {
                Missing = [.. earlier.Missing.Union(given.Missing)],
                NotMissing = [.. earlier.NotMissing.Union(given.NotMissing)],
            },
            _ => throw new InputException("Here --categorical and --levels are for the columns of --by."),
        };
    }
}
