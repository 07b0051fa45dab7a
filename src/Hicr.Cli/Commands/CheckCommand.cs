using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Files.Input;
using Hicr.Files.Report;

namespace Hicr.Cli.Commands;

/// <summary>
/// hicr check: shows how a table is understood, and every doubt about it. It fits and writes nothing.
/// </summary>
internal sealed class CheckCommand : Command
{
    private readonly Terminal terminal;
    private readonly InputOptions input;

    public CheckCommand(Terminal terminal)
        : base("check", "Show how a table is understood, and every doubt about it, without fitting.")
    {
        this.terminal = terminal;
        input = new InputOptions(this, terminal);
        SetAction(RunAsync);
    }

    private static IEnumerable<string[]> ColumnRows(Dataset dataset)
    {
        var cohort = dataset.Cohort.Intervals;
        var data = dataset.Summary;
        yield return [data.TimeColumn, $"time, {Range(cohort.Time.Min(), data.LastTime)}"];
        yield return [data.EventColumn, "outcome"];
        if (cohort.Entry is { } entries)
            yield return [data.EntryColumn!, $"entry, {Range(entries.Min(), entries.Max())}"];

        var term = 0;
        foreach (var column in data.Columns)
        {
            var covariate = cohort.Covariates[term];
            var low = covariate.Unstandardise(cohort.Z[term].Min());
            var high = covariate.Unstandardise(cohort.Z[term].Max());
            var meaning = column.Levels is { } levels ? $"a factor of {levels.Count} levels" : Range(low, high);
            yield return [column.Name, $"covariate, {meaning}"];
            term += column.Terms().Count();
        }

        foreach (var (name, use) in dataset.OtherColumns)
            yield return [name, use];
    }

    private static string Range(double low, double high) => $"numbers from {Words.Number(low)} to {Words.Number(high)}";

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        // Reading cannot be cancelled, so Ctrl-C ends the wait for it.
        var dataset = await Task.Run(() => input.ReadSilently(parsed), cancellation).WaitAsync(cancellation);
        TextTable.Print(terminal, ["column", "understood as"], ColumnRows(dataset), labelColumns: 2);
        DataPrinter.Print(terminal, dataset.Summary);

        List<Warning> ofCohort = [.. DataWarnings.Find(dataset.Summary)];
        if (Heaps.Find(dataset.Cohort) is { } heap)
            ofCohort.AddRange(HeapSummary.Count(dataset.Cohort, heap).Warnings(dataset.Summary));
        foreach (var line in dataset.Notices.Concat(ofCohort.Select(warning => $"warning: {warning.Message}")))
            terminal.Print(line);
        if (dataset.Warnings.Count + ofCohort.Count == 0)
            terminal.Print("There are no doubts about this table.");

        terminal.Print();
        terminal.Print(
            dataset.Remedies.Count == 0 ? "To fit it:" : "If the doubts are right, this mends those that an option can:"
        );
        terminal.Print(TypedCommand.MendedFit(parsed, dataset.Remedies));
    }
}
