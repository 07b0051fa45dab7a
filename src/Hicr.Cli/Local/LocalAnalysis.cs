using System.Threading.Channels;
using Akka.Actor;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Node;
using Hicr.Seed;
using Hicr.Seed.Aggregation;

namespace Hicr.Cli.Local;

/// <summary>Runs one analysis on this machine with the pool's actors, on a journal in the output folder.</summary>
internal sealed class LocalAnalysis : IAsyncDisposable
{
    private readonly JournalFolder folder;
    private readonly int threads;
    private readonly Task<ActorSystem> system;
    private Task? shutdown;
    private bool used;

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
    /// Computes whatever the journal lacks, and keeps the folder locked until disposal. Calls of <paramref name="onProgress"/> never
    /// overlap, and the first tells what was recovered.
    /// </summary>
    /// <exception cref="Engine.InputException">The folder is in use, or holds something that this analysis cannot go on from.</exception>
    /// <exception cref="IOException">The journal cannot be written.</exception>
    /// <exception cref="AnalysisFailedException">An item or the plan failed.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled, and its finished items are stored.</exception>
    public async Task<LocalOutcome> RunAsync(
        JobDescription job,
        ItemRunner runner,
        bool overwrite,
        Action<PlanProgress> onProgress,
        CancellationToken cancellation
    )
    {
        if (used)
            throw new InvalidOperationException("A local analysis runs once.");
        used = true;

        // Planning comes first, so that settings which the plan refuses cost nobody their journal.
        var firstStage = new JobRun(LocalPool.Job, job, []).Offer();
        cancellation.ThrowIfCancellationRequested();
        var isNew = folder.Open(overwrite);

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
            // Not awaited: the caller writes its files meanwhile.
            shutdown = actors.Terminate();
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (shutdown is not null)
            await shutdown;
        else
            _ = system.ContinueWith(started => started.Result.Terminate(), TaskScheduler.Default);
        folder.Dispose();
    }

    private async Task<LocalOutcome> FollowAsync(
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
                    return new LocalOutcome(finished.Results, finished.Progress, finished.Evaluations);
                case JobStopped:
                    throw new OperationCanceledException(cancellation);
                case JobFailed failed:
                    throw folder.Explain(failed.Kind, failed.Reason);
            }
        }
    }
}
