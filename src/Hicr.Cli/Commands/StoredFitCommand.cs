using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Cli.Running;
using Hicr.Engine.Analyses.Results;
using Hicr.Files.Input;
using Hicr.Files.Json;

namespace Hicr.Cli.Commands;

/// <summary>A command that does more work on a finished fit, in that fit's folder and journal.</summary>
internal abstract class StoredFitCommand : Command
{
    private readonly FitFolderArgument folder;

    protected StoredFitCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        folder = new FitFolderArgument(this);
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

    protected Task<Dataset> ReadFittedAsync(
        ParseResult parsed,
        AnalysisResult result,
        string remedy,
        CancellationToken cancellation
    ) => Input.ReadFittedAsync(parsed, result, remedy, GroupOptions.None, cancellation);

    private Task OpenAndRunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = folder.Path(parsed);
        var result = ResultJson.Read(path);
        var site = Run.Site(parsed, Terminal, path).BesideFit();
        return RunAsync(parsed, result, site, cancellation);
    }
}
