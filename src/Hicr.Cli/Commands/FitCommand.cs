using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Local;
using Hicr.Cli.Options;
using Hicr.Engine.Planning;
using Hicr.Files.Json;
using Hicr.Files.Output;

namespace Hicr.Cli.Commands;

internal sealed class FitCommand : Command
{
    private readonly Terminal terminal;
    private readonly InputOptions input;
    private readonly SweepOptions sweep;
    private readonly RunOptions run;
    private readonly Option<string> folder = new("--out") { Description = "The folder for results and the journal.", HelpName = "DIR", DefaultValueFactory = _ => "hicr-out" };
    private readonly Option<bool> json = new("--json") { Description = "Print result.json in place of the tables." };

    public FitCommand(Terminal terminal) : base("fit", "Sweep the grid, choose a model and report it. Run it again to resume or extend.")
    {
        this.terminal = terminal;
        input = new InputOptions(this, terminal);
        Add(folder);
        sweep = new SweepOptions(this);
        run = new RunOptions(this);
        Add(json);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var started = DateTimeOffset.UtcNow;
        var (settings, threads, output) = (sweep.Read(parsed), run.Threads(parsed), parsed.GetRequiredValue(folder));
        await using var local = LocalAnalysis.Start(output, threads);
        var dataset = await Task.Run(() => sweep.Prepare(parsed, input.Read(parsed)), cancellation).WaitAsync(cancellation);
        SettingsCheck.Validate(settings, dataset.Cohort);

        LocalOutcome outcome;
        using (var progress = new ProgressLine(terminal, run.IsQuiet(parsed), TimeProvider.System))
            outcome = await local.RunAsync(dataset.Cohort, settings, run.Overwrites(parsed), progress.Report, cancellation);

        var analysis = AnalysisOutput.Build(dataset, settings, outcome.Results);
        var (done, reused) = (outcome.Progress.ItemsDone, outcome.Progress.ItemsReused);
        analysis.Write(output, new RunRecord(App.Version, started, DateTimeOffset.UtcNow, [Environment.MachineName], threads, outcome.Evaluations, done - reused, reused));

        ResultPrinter.Print(terminal, analysis.Result, parsed.GetValue(json));
        if (!run.IsQuiet(parsed))
            terminal.Notice($"The results are in '{output}'.");
    }
}
