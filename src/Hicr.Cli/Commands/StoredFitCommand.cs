using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Files.Input;
using Hicr.Files.Json;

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

    private Task OpenAndRunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(folder);
        if (File.Exists(path))
            throw new InputException($"'{path}' is a file. Name the folder that hicr fit wrote.");
        var result = ResultJson.Read(path);
        var site = Run.Site(parsed, Terminal, path).BesideFit();
        return RunAsync(parsed, result, site, cancellation);
    }
}
