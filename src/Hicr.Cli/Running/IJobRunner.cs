using Hicr.Cli.Display;
using Hicr.Cli.Local;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Report;
using Hicr.Messages;

namespace Hicr.Cli.Running;

/// <summary>
/// Runs one job of any kind, here or on a pool, and shows its progress. The folder gets the journal, and is locked
/// until disposal.
/// </summary>
internal interface IJobRunner : IAsyncDisposable
{
    /// <returns>Null if the job was handed to a pool with --detach, in which case its id has been printed.</returns>
    /// <exception cref="InputException">The folder, the pool or the job's items refused the job.</exception>
    /// <exception cref="IOException">The journal cannot be written, or the pool cannot be reached.</exception>
    /// <exception cref="AnalysisFailedException">An item or the plan failed.</exception>
    Task<FinishedJob?> RunAsync(Dataset dataset, JobDescription job, CancellationToken cancellation);
}

/// <summary>What a job found, and how it ran.</summary>
/// <param name="Outcome">Of the type that the job's plan gives.</param>
/// <param name="Run">What goes into run.json.</param>
internal sealed record FinishedJob(PlanOutcome Outcome, RunRecord Run);

/// <summary>Where a job's journal goes, and what the user is shown meanwhile.</summary>
internal sealed record JobSite(string Folder, bool Overwrite, Terminal Terminal, bool IsQuiet)
{
    /// <summary>How many of this machine's cores may work on the output.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How a fit is presented.</summary>
    public ReportOptions Report { get; init; } = ReportOptions.Default;

    /// <summary>The --times of a cross-validation, which a pool keeps for whoever fetches the job.</summary>
    public IReadOnlyList<double> ScoredTimes { get; init; } = [];

    /// <summary>
    /// The site for a job that adds to the fit in the folder. A fit asks for --overwrite where there is a result but no
    /// journal; such a job replaces no result, so it may simply start a journal.
    /// </summary>
    public JobSite BesideFit() =>
        File.Exists(Path.Combine(Folder, "journal.db")) ? this : this with { Overwrite = true };

    public ProgressLine ShowProgress() => new(Terminal, IsQuiet, TimeProvider.System);

    /// <summary>Tells the user something that --quiet leaves out.</summary>
    public void Mention(string text)
    {
        if (!IsQuiet)
            Terminal.Notice(text);
    }
}
