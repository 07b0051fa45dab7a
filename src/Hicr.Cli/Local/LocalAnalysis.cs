using System.Threading.Channels;
using Akka.Actor;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Node;
using Hicr.Seed;
using Hicr.Seed.Aggregation;

namespace Hicr.Cli.Local;

/// <summary>
/// One analysis on this machine, with the pool's actors and a journal in the output folder. The folder stays locked
/// until disposal.
/// </summary>
internal sealed class LocalAnalysis : IAsyncDisposable
{
    private readonly JournalFolder folder;
    private readonly int threads;
    private readonly Task<ActorSystem> system;
    private bool isUsed;
    private bool isFolderOpen;

    private LocalAnalysis(string path, int threads, bool isMostlyIdle)
    {
        this.threads = threads;
        folder = new JournalFolder(path);
        system = LocalSystem.StartAsync(folder.Journal, isMostlyIdle);
    }

    /// <summary>Returns at once and warms up in the background, touching nothing on disk.</summary>
    public static LocalAnalysis Start(string folder, int threads, bool isMostlyIdle = false)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        return new LocalAnalysis(folder, threads, isMostlyIdle);
    }

    /// <summary>
    /// Computes whatever the journal lacks. Calls of <paramref name="onProgress"/> never overlap, and the first tells
    /// what was recovered.
    /// </summary>
    /// <exception cref="InputException">
    /// The folder is in use, or holds work that this job cannot go on from.
    /// </exception>
    /// <exception cref="IOException">The journal cannot be written.</exception>
    /// <exception cref="AnalysisFailedException">An item or the plan failed.</exception>
    /// <exception cref="OperationCanceledException">
    /// The run was cancelled, and its finished items are stored.
    /// </exception>
    public async Task<JobFinished> RunAsync(
        JobDescription job,
        ItemRunner runner,
        bool overwrite,
        Action<PlanProgress> onProgress,
        CancellationToken cancellation
    )
    {
        // Planning comes first, so that settings which the plan refuses cost nobody their journal.
        var firstStage = new JobRun(LocalPool.Job, job, []).Offer();
        var isNew = OpenFolder(overwrite, cancellation);
        var news = Channel.CreateUnbounded<object>();
        var actors = await system;
        try
        {
            var pool = actors.ActorOf(LocalPool.Props(threads, runner, news.Writer), "pool");
            pool.Tell(new StartJob(LocalPool.Job, job));

            // A new journal has nothing to recover, so computing need not wait for the slow start of its plugin.
            if (isNew)
                pool.Tell(firstStage);
            using var registration = cancellation.Register(() => pool.Tell(new StopJob(LocalPool.Job)));
            return await FollowAsync(news.Reader, onProgress, cancellation);
        }
        finally
        {
            // The caller writes its files meanwhile, and disposal waits for it.
            _ = actors.Terminate();
        }
    }

    /// <summary>Readies the journal for a job that a pool computes. It fails as <see cref="RunAsync"/> does.</summary>
    public async Task<JournalImport> OpenForImportAsync(
        JobDescription job,
        bool overwrite,
        CancellationToken cancellation
    )
    {
        OpenFolder(overwrite, cancellation);
        return await JournalImport.OpenAsync(await system, folder, job);
    }

    public async ValueTask DisposeAsync()
    {
        // The journal must be let go before the folder is. If it was never opened, nothing need wait.
        var shutdown = ShutDownAsync();
        if (isFolderOpen)
            await shutdown;
        folder.Dispose();
    }

    private async Task ShutDownAsync()
    {
        var actors = await system;
        await actors.Terminate();
    }

    /// <summary>True if the journal is new.</summary>
    private bool OpenFolder(bool overwrite, CancellationToken cancellation)
    {
        if (isUsed)
            throw new InvalidOperationException("A local analysis runs once.");
        isUsed = true;

        cancellation.ThrowIfCancellationRequested();
        var isNew = folder.Open(overwrite);
        isFolderOpen = true;
        return isNew;
    }

    private async Task<JobFinished> FollowAsync(
        ChannelReader<object> news,
        Action<PlanProgress> onProgress,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            // Cancellation arrives as news too, once the last results are stored.
            switch (await news.ReadAsync(CancellationToken.None))
            {
                case JobProgressed progressed:
                    onProgress(progressed.Progress);
                    break;
                case JobFinished finished:
                    return finished;
                case JobStopped:
                    throw new OperationCanceledException(cancellation);
                case JobFailed failed:
                    throw folder.Explain(failed.Kind, failed.Reason);
            }
        }
    }
}
