using Hicr.Cli.Client;
using Hicr.Files.Input;
using Hicr.Messages;

namespace Hicr.Cli.Running;

/// <summary>Submits a job to a pool, and waits for it unless it is detached.</summary>
internal sealed class PoolRunner(JobSite site, PoolClient pool, string name, bool isDetached = false) : IJobRunner
{
    private readonly PoolCollector? collector = isDetached ? null : new PoolCollector(site, pool);

    public async Task<FinishedJob?> RunAsync(Dataset dataset, JobDescription job, CancellationToken cancellation)
    {
        var upload = await pool.PrepareAsync(name, dataset, job, site.ScoredTimes, cancellation);
        if (collector is null)
        {
            await DetachAsync(upload, cancellation);
            return null;
        }

        // The folder comes first: if it is refused, no rows have left this machine.
        var journal = await collector.OpenAsync(job, cancellation);
        var id = await pool.SubmitAsync(upload, cancellation);
        return await collector.CollectAsync(id, journal, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        pool.Dispose();
        if (collector is not null)
            await collector.DisposeAsync();
    }

    private async Task DetachAsync(byte[] upload, CancellationToken cancellation)
    {
        var id = await pool.SubmitAsync(upload, cancellation);
        site.Terminal.Print(id);
        if (site.ScoredTimes.Count == 0)
            return;

        // A cross-validation that the pool had already keeps the times of its first submission.
        var stored = await pool.DetailsAsync(id, cancellation);
        if (!stored.ScoredTimes.ToHashSet().SetEquals(site.ScoredTimes))
        {
            site.Terminal.Notice(
                "note: The pool had this job already, without these times. "
                    + $"Fetch it with hicr jobs fetch {id} --times {string.Join(',', site.ScoredTimes)}"
            );
        }
    }
}
