using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Files.Json;
using Hicr.Files.Report;
using Hicr.Messages.Jobs;

namespace Hicr.Cli.Commands;

/// <summary>hicr fit: reads a table, sweeps the grid, and writes the output folder.</summary>
internal sealed class FitCommand : Command
{
    private readonly Terminal terminal;
    private readonly InputOptions input;
    private readonly SweepOptions sweep;
    private readonly ReportFlags report;
    private readonly RunOptions run;
    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder for results and the journal.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "hicr-out",
    };

    private readonly Option<bool> json = new("--json") { Description = "Print result.json in place of the tables." };

    public FitCommand(Terminal terminal)
        : base("fit", "Sweep the grid, choose a model and report it. Run it again to resume or extend.")
    {
        this.terminal = terminal;
        input = new InputOptions(this, terminal);
        Add(folder);
        sweep = new SweepOptions(this);
        report = new ReportFlags(this);
        run = new RunOptions(this);
        Add(json);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = sweep.Read(parsed);
        var site = run.Site(parsed, terminal, parsed.GetRequiredValue(folder));
        var typed = ReportOptions.Default with { Groups = input.Groups(parsed), Command = TypedCommand.Repeat(parsed) };
        var presentation = report.Read(parsed, typed);

        // The runner warms up while the table is read. Reading cannot be cancelled, so Ctrl-C ends the wait for it.
        await using var runner = run.Start(parsed, site);
        var dataset = await Task.Run(() => sweep.Prepare(parsed, input.Read(parsed)), cancellation)
            .WaitAsync(cancellation);
        WarmUp.Start(ResultJson.Prepare);
        settings = sweep.Adapt(parsed, settings, dataset.Cohort, terminal);
        SettingsCheck.Validate(settings, dataset.Cohort);
        presentation = report.AddLabels(parsed, presentation, dataset.Summary, dataset);

        var job = new SweepJob(dataset.Cohort, settings);
        if (await runner.RunAsync(dataset, job, cancellation) is { } finished)
            JobOutputs.Present(
                site with
                {
                    Report = presentation,
                },
                dataset,
                job,
                finished,
                parsed.GetValue(json),
                cancellation
            );
    }
}
