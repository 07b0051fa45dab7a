using System.Net;
using Google.Protobuf;
using Hicr.Engine;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;
using Microsoft.Extensions.Hosting;

namespace Hicr.Seed.Presenting;

/// <summary>
/// Gives fits' grids and files from the database alone, so any seed can and the coordinator is never asked. It keeps
/// them in memory for the next request, until room is needed or their job is deleted.
/// </summary>
internal sealed class Presenter(PoolDatabase database, int maxUploadMb) : BackgroundService
{
    private const long FolderBytesKept = 200_000_000;
    private const int GridsKept = 500;
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(30);

    private readonly JobCache<FitFolder> folders = new(FolderBytesKept, folder => folder.Bytes);
    private readonly JobCache<FitGrid> grids = new(GridsKept, _ => 1);

    // Grids have workers of their own, so that none waits for a report.
    private readonly GroupWorkers builders = new();
    private readonly GroupWorkers gridReaders = new();

    /// <summary>The jobs of which something is in memory.</summary>
    public List<string> Jobs => [.. folders.Jobs.Union(grids.Jobs)];

    /// <exception cref="RefusalException">The job is not a fit, or cannot be read.</exception>
    public Task<GridView> GridAsync(StoredJob job, CancellationToken cancellation) =>
        ExplainAsync(
            job,
            async () =>
            {
                var grid = await grids.GetAsync(job.Id, async _ => new FitGrid(
                    await StoredFit.OpenAsync(database, job.Id)
                ));

                // A group's work runs a piece at a time, so no two threads are ever in one grid.
                GridView Read() => grid.Read(job.State == JobState.Finished, cancellation);
                return await gridReaders.RunAsync(job.Group, Read, runsAlone: false, cancellation);
            },
            cancellation
        );

    /// <summary>A build goes on if its request is given up, so that asking again after a time-out succeeds.</summary>
    /// <exception cref="RefusalException">The job is not a finished fit, or cannot be read.</exception>
    public Task<FitFolder> FolderAsync(StoredJob job, CancellationToken cancellation) =>
        ExplainAsync(
            job,
            async () =>
            {
                var fit = await StoredFit.OpenAsync(database, job.Id);
                RequireFinished(job);
                return await folders
                    .GetAsync(job.Id, forgotten => BuildAsync(job, fit, forgotten))
                    .WaitAsync(cancellation);
            },
            cancellation
        );

    public void Forget(string job)
    {
        folders.Forget(job);
        grids.Forget(job);
    }

    /// <summary>Forgets the jobs that were deleted through other seeds.</summary>
    public async Task SweepAsync()
    {
        foreach (var job in Jobs)
        {
            if (await new JobStore(database).FindAsync(job) is null)
                Forget(job);
        }
    }

    public override void Dispose()
    {
        Jobs.ForEach(Forget);
        builders.Dispose();
        gridReaders.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(SweepInterval);

        // If the database is away, the next sweep makes up for this one.
        while (await timer.WaitForNextTickAsync(stoppingToken))
            await SweepAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static void RequireFinished(StoredJob job)
    {
        if (job.State == JobState.Finished)
            return;

        var reason = job.State switch
        {
            JobState.Running => $"The job has no results yet. hicr jobs watch {job.Id} waits for them.",
            JobState.Cancelled => "The job was cancelled and has no results. Submit it again, and it goes on.",
            _ => $"The job has no results, because it ended as '{job.State}'. {job.Reason}",
        };
        throw new RefusalException(HttpStatusCode.Conflict, reason);
    }

    /// <summary>Turns the failures that are not the pool's own fault into refusals.</summary>
    private static async Task<T> ExplainAsync<T>(StoredJob job, Func<Task<T>> present, CancellationToken request)
    {
        try
        {
            return await present();
        }
        catch (OperationCanceledException) when (!request.IsCancellationRequested)
        {
            throw StoredFit.Deleted();
        }
        catch (Exception error) when (error is InvalidDataException or InvalidProtocolBufferException or InputException)
        {
            throw new RefusalException(
                HttpStatusCode.Conflict,
                $"The pool cannot use what it has stored of the job. {error.Message}"
            );
        }
        catch (OutOfMemoryException)
        {
            throw new RefusalException(
                HttpStatusCode.Conflict,
                $"This seed has too little memory for the job's files. hicr jobs fetch {job.Id} builds them for you."
            );
        }
    }

    private Task<FitFolder> BuildAsync(StoredJob job, StoredFit fit, CancellationToken forgotten)
    {
        // A seed's memory is sized for one upload of the largest kind, so two builds together must not exceed that.
        var isLarge = job.Bytes > maxUploadMb * 1_000_000L / 2;
        return builders.RunAsync(job.Group, () => FitFolder.Build(job, fit, forgotten), isLarge, forgotten);
    }
}
