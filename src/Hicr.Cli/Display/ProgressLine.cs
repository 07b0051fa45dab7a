using Hicr.Engine.Analyses.Planning;

namespace Hicr.Cli.Display;

/// <summary>
/// Shows how far a run has come and the time left: one redrawn line for a person, an occasional line for a log.
/// </summary>
internal sealed class ProgressLine(Terminal terminal, bool isQuiet, TimeProvider clock) : IDisposable
{
    private readonly Lock gate = new();
    private long? startTimestamp;
    private double costAtStart;
    private TimeSpan nextDraw;
    private double shownShare;
    private int drawnLength;

    public void Report(PlanProgress progress)
    {
        lock (gate)
        {
            if (isQuiet)
                return;
            if (startTimestamp is null)
                Begin(progress);
            else
                Update(progress, clock.GetElapsedTime(startTimestamp.Value));
        }
    }

    /// <summary>Wipes the line, and ignores any report that is still on its way.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            if (drawnLength > 0)
                terminal.Error.Write($"\r{new string(' ', drawnLength)}\r");
            isQuiet = true;
        }
    }

    private void Begin(PlanProgress progress)
    {
        startTimestamp = clock.GetTimestamp();
        costAtStart = progress.CostComputed;

        // The first items include warming up, and would give a wild estimate.
        nextDraw = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.5 : 1);
        if (progress.ItemsOutdated > 0)
        {
            terminal.Notice(
                "The journal holds work from an earlier version of hicr, which computed it differently. "
                    + "That work is done again."
            );
        }
        if (progress.ItemsReused > 0)
            terminal.Notice($"Resuming: {progress.ItemsReused} finished work items are reused from the journal.");
    }

    private void Update(PlanProgress progress, TimeSpan elapsed)
    {
        var costSinceStart = progress.CostComputed - costAtStart;
        if (elapsed < nextDraw || costSinceStart <= 0 || progress.CostLeft == 0)
            return;
        nextDraw = elapsed + PauseAfter(elapsed);

        // Later stages are only estimated, and a share that ran backward would puzzle.
        var costDone = progress.CostComputed + progress.CostReused;
        shownShare = Math.Max(shownShare, costDone / (costDone + progress.CostLeft));
        var percent = Math.Floor(100 * shownShare);
        var timeLeft = Duration(elapsed.TotalSeconds * progress.CostLeft / costSinceStart);
        Draw($"{percent, 3}%  {progress.Stage}, {progress.ItemsDone} items done, about {timeLeft} left");
    }

    /// <summary>A log's lines come ever more seldom, down to one a minute.</summary>
    private TimeSpan PauseAfter(TimeSpan elapsed) =>
        TimeSpan.FromSeconds(terminal.IsInteractive ? 0.2 : Math.Clamp(elapsed.TotalSeconds / 2, 2, 60));

    private static string Duration(double seconds) =>
        seconds switch
        {
            < 90 => $"{Math.Ceiling(seconds)} s",
            < 90 * 60 => $"{seconds / 60:0} min",
            _ => $"{seconds / 3600:0.0} h",
        };

    private void Draw(string line)
    {
        if (!terminal.IsInteractive)
        {
            terminal.Notice(line);
            return;
        }

        // The padding covers what is left of a longer line.
        terminal.Error.Write($"\r{line.PadRight(drawnLength)}");
        drawnLength = Math.Max(drawnLength, line.Length);
    }
}
