using Hicr.Engine.Analyses.Planning;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Messages;

namespace Hicr.Cli.Running;

/// <summary>Runs one job of any kind, here or on a pool, and shows its progress. The folder gets the journal and is locked until disposal.</summary>
internal interface IJobRunner : IAsyncDisposable
{
    /// <returns>Null if the job was handed to a pool with --detach, in which case its id has been printed.</returns>
    /// <exception cref="Engine.InputException">The folder, the pool or the job's items refused the job.</exception>
    /// <exception cref="IOException">The journal cannot be written, or the pool cannot be reached.</exception>
    /// <exception cref="Local.AnalysisFailedException">An item or the plan failed.</exception>
    Task<JobOutcome?> RunAsync(Dataset dataset, JobDescription job, CancellationToken cancellation);
}

/// <param name="Results">Every result by its key, perhaps with some that the plan did not ask for.</param>
/// <param name="Run">What goes into run.json.</param>
internal sealed record JobOutcome(IReadOnlyDictionary<string, ItemResult> Results, RunRecord Run);

/// <summary>Where a job's journal goes, and what the user is shown meanwhile.</summary>
internal sealed record JobSite(string Folder, bool Overwrite, Display.Terminal Terminal, bool IsQuiet)
{
    /// <summary>How many of this machine's cores may work on the output.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The command that repeats the job, if it is known.</summary>
    public string? Command { get; init; }

    public Display.ProgressLine ShowProgress() => new(Terminal, IsQuiet, TimeProvider.System);
}
