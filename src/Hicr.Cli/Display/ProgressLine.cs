using Hicr.Engine.Analyses.Planning;

namespace Hicr.Cli.Display;

/// <summary>Shows how far a run has come and the time left: one redrawn line for a person, an occasional line for a log.</summary>
internal sealed class ProgressLine(Terminal terminal, bool isQuiet, TimeProvider clock) : IDisposable
{
    private readonly Lock gate = new();
    private long? started;
    private TimeSpan nextDraw;
    private double costAtStart,
        shownShare;
    private int drawnLength;

    public void Report(PlanProgress progress)
    {
        lock (gate)
        {
            if (isQuiet)
                return;
            if (started is null)
            {
                Begin(progress);
                return;
            }

            var elapsed = clock.GetElapsedTime(started.Value);
            if (elapsed < nextDraw || progress.CostComputed <= costAtStart || progress.CostLeft == 0)
                return;
            nextDraw =
                elapsed
                + (
                    terminal.IsInteractive
                        ? TimeSpan.FromSeconds(0.2)
                        : TimeSpan.FromSeconds(Math.Clamp(elapsed.TotalSeconds / 2, 2, 60))
                );

            // Later stages are only estimated, and a share that ran backward would puzzle.
            var done = progress.CostComputed + progress.CostReused;
            shownShare = Math.Max(shownShare, done / (done + progress.CostLeft));
            var left = elapsed.TotalSeconds * progress.CostLeft / (progress.CostComputed - costAtStart);
            Draw(
                $"{Math.Floor(100 * shownShare), 3}%  {progress.Stage}, {progress.ItemsDone} items done, about {Duration(left)} left"
            );
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (drawnLength > 0)
                terminal.Error.Write($"\r{new string(' ', drawnLength)}\r");
            isQuiet = true;
        }
    }

    private static string Duration(double seconds) =>
        seconds < 90 ? $"{Math.Ceiling(seconds)} s"
        : seconds < 5400 ? $"{seconds / 60:0} min"
        : $"{seconds / 3600:0.0} h";

    private void Begin(PlanProgress progress)
    {
        started = clock.GetTimestamp();
        costAtStart = progress.CostComputed;
        // The first items include warming up, and would give a wild estimate.
        nextDraw = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.5 : 1);
        if (progress.ItemsReused > 0)
            terminal.Notice($"Resuming: {progress.ItemsReused} finished work items are reused from the journal.");
    }

    private void Draw(string line)
    {
        if (!terminal.IsInteractive)
        {
            terminal.Notice(line);
            return;
        }

        terminal.Error.Write($"\r{line.PadRight(drawnLength)}");
        drawnLength = Math.Max(drawnLength, line.Length);
    }
}
