using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Output;

namespace Hicr.Cli.Commands;

/// <summary>A command that does more work on a finished fit, in that fit's folder and journal.</summary>
internal abstract class StoredFitCommand : Command
{
    private readonly Argument<string> folder = new("DIR") { Description = "The folder that hicr fit wrote." };

    protected StoredFitCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Add(folder);
        Input = new NewPeopleInput(this, terminal);
        Run = new RunOptions(this);
        SetAction(
            (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(folder);
                var result = File.Exists(path)
                    ? throw new InputException($"'{path}' is a file. Name the folder that hicr fit wrote.")
                    : ResultJson.Read(path);
                var site = Run.Site(parsed, terminal, path);
                // Unlike a fit, this replaces no result, so a folder without a journal may simply get one.
                return RunAsync(
                    parsed,
                    result,
                    site with
                    {
                        Overwrite = site.Overwrite || !File.Exists(Path.Combine(path, "journal.db")),
                    },
                    cancellation
                );
            }
        );
    }

    protected Terminal Terminal { get; }

    protected NewPeopleInput Input { get; }

    protected RunOptions Run { get; }

    protected abstract Task RunAsync(
        ParseResult parsed,
        AnalysisResult result,
        JobSite site,
        CancellationToken cancellation
    );

    /// <summary>Reads DATA, which must be the very cohort that was fitted.</summary>
    protected async Task<Dataset> ReadFittedAsync(
        ParseResult parsed,
        AnalysisResult result,
        string remedy,
        CancellationToken cancellation
    )
    {
        var dataset = await Task.Run(() => Input.Read(parsed, result.Data, withOutcome: true), cancellation)
            .WaitAsync(cancellation);
        if (dataset.Cohort.Hash == result.CohortHash)
            return dataset;
        var (rows, fitted) = (dataset.Cohort.Rows, result.Data.RowsUsed);
        var difference =
            rows == fitted
                ? "some values or the order of the rows differ"
                : $"there are {rows} complete rows, not {fitted}";
        throw new InputException($"These are not the data that the model was fitted to: {difference}. {remedy}");
    }

    protected void Print(JobSite site, IEnumerable<string> sentences, IEnumerable<CaptionedTable> tables)
    {
        Terminal.Print(string.Join('\n', sentences) + "\n");
        TextTable.Print(Terminal, tables);
        if (!site.IsQuiet)
            Terminal.Notice($"The results are in '{site.Folder}'.");
    }
}
