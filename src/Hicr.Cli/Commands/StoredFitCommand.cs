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
        SetAction(OpenAndRunAsync);
    }

    protected Terminal Terminal { get; }

    protected NewPeopleInput Input { get; }

    protected RunOptions Run { get; }

    /// <summary>Does the command's own work on the fit, whose folder is the site.</summary>
    protected abstract Task RunAsync(
        ParseResult parsed,
        AnalysisResult result,
        JobSite site,
        CancellationToken cancellation
    );

    /// <summary>Reads DATA, which must be the very cohort that was fitted.</summary>
    /// <remarks>If it is another, the refusal ends with <paramref name="remedy"/>.</remarks>
    protected async Task<Dataset> ReadFittedAsync(
        ParseResult parsed,
        AnalysisResult result,
        string remedy,
        CancellationToken cancellation
    )
    {
        var purpose = new NewPeopleOptions { WithOutcome = true, IsFitted = true };
        var reading = Task.Run(() => Input.Read(parsed, result.Data, purpose), cancellation);
        var dataset = await reading.WaitAsync(cancellation);
        if (dataset.Cohort.Hash == result.CohortHash)
            return dataset;

        var rows = dataset.Summary.RowsUsed;
        var fittedRows = result.Data.RowsUsed;
        var difference =
            rows == fittedRows
                ? "some values or the order of the rows differ"
                : $"there are {rows} complete rows, not {fittedRows}";
        throw new InputException($"These are not the data that the model was fitted to: {difference}. {remedy}");
    }

    protected void Print(JobSite site, IEnumerable<string> sentences, IEnumerable<CaptionedTable> tables)
    {
        Terminal.Print(string.Join('\n', sentences) + "\n");
        TextTable.Print(Terminal, tables);
        if (!site.IsQuiet)
            Terminal.Notice($"The results are in '{site.Folder}'.");
    }

    private Task OpenAndRunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(folder);
        if (File.Exists(path))
            throw new InputException($"'{path}' is a file. Name the folder that hicr fit wrote.");
        var result = ResultJson.Read(path);
        var site = Run.Site(parsed, Terminal, path);

        // A fit asks for --overwrite in a folder that has a result but no journal. This command replaces no result, so
        // it may simply start a journal.
        if (!File.Exists(Path.Combine(path, "journal.db")))
            site = site with { Overwrite = true };
        return RunAsync(parsed, result, site, cancellation);
    }
}
