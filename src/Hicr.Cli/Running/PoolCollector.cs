using Hicr.Cli.Client;
using Hicr.Cli.Local;
using Hicr.Files;
using Hicr.Files.Json;
using Hicr.Messages;
using Hicr.Messages.Pool;

namespace Hicr.Cli.Running;

/// <summary>
/// Waits for one job on a pool, which gives its outcome. The folder gets the same lock, checks and journal as from a
/// local run, so the analysis can be extended anywhere.
/// </summary>
internal sealed class PoolCollector(JobSite site, PoolClient pool) : IAsyncDisposable
{
    private readonly DateTimeOffset started = DateTimeOffset.UtcNow;
    private readonly LocalAnalysis local = LocalAnalysis.Start(site.Folder, threads: 1, isMostlyIdle: true);

    /// <summary>Locks the folder until disposal, and refuses one that holds another analysis.</summary>
    public Task<JournalImport> OpenAsync(JobDescription job, CancellationToken cancellation) =>
        local.OpenForImportAsync(job, site.Overwrite, cancellation);

    public ValueTask DisposeAsync() => local.DisposeAsync();

    /// <summary>Follows the job to its end, and copies its results into the journal.</summary>
    public async Task<FinishedJob> CollectAsync(string id, JournalImport journal, CancellationToken cancellation)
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
