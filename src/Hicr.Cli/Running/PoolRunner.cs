using Hicr.Cli.Client;
using Hicr.Cli.Local;
using Hicr.Files;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Messages;
using Hicr.Messages.Pool;

namespace Hicr.Cli.Running;

/// <summary>
/// Runs a job on a pool, which gives its outcome. The folder gets the same lock, checks and journal as from a local
/// run, so the analysis can be extended anywhere.
/// </summary>
internal sealed class PoolRunner(JobSite site, PoolClient pool, string name, bool isDetached = false) : IJobRunner
{
    private readonly DateTimeOffset started = DateTimeOffset.UtcNow;
    private readonly LocalAnalysis? local = isDetached
        ? null
        : LocalAnalysis.Start(site.Folder, threads: 1, isMostlyIdle: true);

    public async Task<FinishedJob?> RunAsync(Dataset dataset, JobDescription job, CancellationToken cancellation)
    {
        var upload = await pool.PrepareAsync(name, dataset, job, cancellation);
        if (isDetached)
        {
            site.Terminal.Print(await pool.SubmitAsync(upload, cancellation));
            return null;
        }

        // The folder comes first: if it is refused, no rows have left this machine.
        var journal = await local!.OpenForImportAsync(job, site.Overwrite, cancellation);
        var id = await pool.SubmitAsync(upload, cancellation);
        return await CollectAsync(id, journal, cancellation);
    }

    /// <summary>Waits for a job that the pool has already.</summary>
    public async Task<FinishedJob> FetchAsync(string id, JobDescription job, CancellationToken cancellation)
    {
        var journal = await local!.OpenForImportAsync(job, site.Overwrite, cancellation);
        return await CollectAsync(id, journal, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        pool.Dispose();
        if (local is not null)
            await local.DisposeAsync();
    }

    private async Task<FinishedJob> CollectAsync(string id, JournalImport journal, CancellationToken cancellation)
    {
        site.Mention(
            $"Following the job {id}. It goes on in the pool if this command ends, and hicr jobs cancel stops it."
        );
        await pool.FollowAsync(id, site.Terminal, site.IsQuiet, cancellation);
        var (outcome, results, record) = await pool.ResultsAsync(id, cancellation);
        if (record.Compatibility != Compatibility.Current)
        {
            site.Terminal.Notice(
                $"note: These fits were computed by hicr {record.Compatibility}. "
                    + $"To have this version compute them, run hicr jobs delete {id} and submit the job again."
            );
        }
        await journal.StoreAsync(results);

        var run = new RunRecord(
            Product.Version,
            started,
            DateTimeOffset.UtcNow,
            [.. record.Machines],
            record.Threads,
            record.Evaluations,
            record.Progress.ItemsDone - record.Progress.ItemsReused,
            record.Progress.ItemsReused
        );
        return new FinishedJob(outcome, run);
    }
}
