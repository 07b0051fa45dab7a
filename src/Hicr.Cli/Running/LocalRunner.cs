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

    public async Task<FinishedJob?> RunAsync(Dataset dataset, JobDescription job, CancellationToken cancellation)
    {
        var workspace = new Workspace(dataset.Cohort, threads);
        using var progressLine = site.ShowProgress();
        var finished = await local.RunAsync(job, RunItem, site.Overwrite, progressLine.Report, cancellation);

        var progress = finished.Progress;
        var run = new RunRecord(
            Product.Version,
            started,
            DateTimeOffset.UtcNow,
            [Environment.MachineName],
            threads,
            finished.Evaluations,
            progress.ItemsDone - progress.ItemsReused,
            progress.ItemsReused
        );
        return new FinishedJob(finished.Outcome, run);

        ItemResult RunItem(ItemContext context, WorkItem item, CancellationToken itemCancellation) =>
            workspace.Run(item, context.Settings, itemCancellation);
    }

    public ValueTask DisposeAsync() => local.DisposeAsync();
}
