using Hicr.Cli.Local;
using Hicr.Engine.Analyses.Planning;
using Hicr.Files;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Messages;

namespace Hicr.Cli.Running;

/// <summary>Runs a job on this machine. It warms up from the moment it is made.</summary>
internal sealed class LocalRunner(JobSite site, int threads) : IJobRunner
{
    private readonly DateTimeOffset started = DateTimeOffset.UtcNow;
    private readonly LocalAnalysis local = LocalAnalysis.Start(site.Folder, threads);

    public async Task<JobOutcome?> RunAsync(Dataset dataset, JobDescription job, CancellationToken cancellation)
    {
        var workspace = new Workspace(dataset.Cohort);
        using var progress = site.ShowProgress();
        var outcome = await local.RunAsync(
            job,
            (context, item, token) => workspace.Run(item, context.Settings, token),
            site.Overwrite,
            progress.Report,
            cancellation
        );
        var (done, reused) = (outcome.Progress.ItemsDone, outcome.Progress.ItemsReused);
        return new JobOutcome(
            outcome.Results,
            new RunRecord(
                Product.Version,
                started,
                DateTimeOffset.UtcNow,
                [Environment.MachineName],
                threads,
                outcome.Evaluations,
                done - reused,
                reused
            )
        );
    }

    public ValueTask DisposeAsync() => local.DisposeAsync();
}
