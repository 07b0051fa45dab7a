using Hicr.Cli.Client;
using Hicr.Cli.Local;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Files;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Messages;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;

namespace Hicr.Cli.Running;

/// <summary>
/// Runs a job on a pool. Its results then pass through a local analysis that computes nothing, so the folder gets the same lock,
/// checks and journal as from a local run, and can be resumed or extended anywhere.
/// </summary>
internal sealed class PoolRunner(JobSite site, PoolClient pool, string name, bool isDetached = false) : IJobRunner
{
    private readonly DateTimeOffset started = DateTimeOffset.UtcNow;
    private readonly LocalAnalysis? local = isDetached
        ? null
        : LocalAnalysis.Start(site.Folder, threads: 1, isMostlyIdle: true);

    public async Task<JobOutcome?> RunAsync(Dataset dataset, JobDescription job, CancellationToken cancellation)
    {
        var upload = await pool.PrepareAsync(name, dataset, job, cancellation);
        if (!isDetached)
            return await CollectAsync(job, token => pool.SubmitAsync(upload, token), cancellation);
        site.Terminal.Print(await pool.SubmitAsync(upload, cancellation));
        return null;
    }

    /// <summary>Waits for the job that <paramref name="identify"/> names, which is called only once the folder has been accepted.</summary>
    public async Task<JobOutcome> CollectAsync(
        JobDescription job,
        Func<CancellationToken, Task<string>> identify,
        CancellationToken cancellation
    )
    {
        var accepted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var fetched = new TaskCompletionSource<Func<WorkItem, ItemResult>>(
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var storing = local!.RunAsync(
            job,
            (_, item, token) => fetched.Task.WaitAsync(token).Result(item),
            site.Overwrite,
            _ => accepted.TrySetResult(),
            abandon.Token
        );
        try
        {
            await await Task.WhenAny(accepted.Task, storing);
            var remote = await FollowAsync(await identify(cancellation), cancellation);
            var results = remote.Results.ToDictionary(result => result.Key, result => result.FromProto());
            fetched.SetResult(item => results.GetValueOrDefault(item.Key) ?? throw Mismatch(remote.Compatibility));

            var (done, reused) = (remote.Progress.ItemsDone, remote.Progress.ItemsReused);
            return new JobOutcome(
                (await storing).Results,
                new RunRecord(
                    Product.Version,
                    started,
                    DateTimeOffset.UtcNow,
                    [.. remote.Machines],
                    remote.Threads,
                    remote.Evaluations,
                    done - reused,
                    reused
                )
            );
        }
        finally
        {
            await abandon.CancelAsync();
            await ((Task)storing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async ValueTask DisposeAsync()
    {
        pool.Dispose();
        if (local is not null)
            await local.DisposeAsync();
    }

    private static InputException Mismatch(string version) =>
        new(
            version == Compatibility.Current
                ? "The folder holds work from a kind of processor that rounds otherwise than the pool's. Use --overwrite, or choose another folder with --out."
                : $"The job was computed by hicr {version}, and this is hicr {Compatibility.Current}. Fetch it with that version, or submit it again."
        );

    private async Task<Messages.Proto.JobResults> FollowAsync(string id, CancellationToken cancellation)
    {
        if (!site.IsQuiet)
            site.Terminal.Notice(
                $"Following the job {id}. It goes on in the pool if this command ends, and hicr jobs cancel stops it."
            );
        await pool.FollowAsync(id, site.Terminal, site.IsQuiet, cancellation);
        return await pool.ResultsAsync(id, cancellation);
    }
}
