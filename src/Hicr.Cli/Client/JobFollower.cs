using Hicr.Cli.Display;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;

namespace Hicr.Cli.Client;

/// <summary>Shows the progress of a pool's job, from one look at it after another.</summary>
internal sealed class JobFollower(Terminal terminal, bool isQuiet) : IDisposable
{
    // A wait that passes sooner is not worth a line.
    private const int LooksBeforeNews = 10;

    private ProgressLine line = new(terminal, isQuiet, TimeProvider.System);
    private string obstacle = "";
    private int looksAtObstacle;
    private double costComputed;

    public void Show(JobView job)
    {
        looksAtObstacle = job.Reason == obstacle ? looksAtObstacle + 1 : 1;
        obstacle = job.Reason;
        var hasWaitedLong = obstacle != "" && looksAtObstacle == LooksBeforeNews;

        // A new coordinator counts from 0. After that, as after a long wait, the time left is estimated afresh.
        var hasFailedOver = job.Progress?.CostComputed < costComputed;
        costComputed = job.Progress?.CostComputed ?? costComputed;
        if (hasWaitedLong || hasFailedOver)
        {
            line.Dispose();
            line = new ProgressLine(terminal, isQuiet, TimeProvider.System);
        }

        if (hasWaitedLong && !isQuiet)
            terminal.Notice($"The job waits: {obstacle}.");
        if (job is { State: JobState.Running, Progress: { } progress })
            line.Report(progress);
    }

    public void Dispose() => line.Dispose();
}
