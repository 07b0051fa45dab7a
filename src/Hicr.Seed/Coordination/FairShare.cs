namespace Hicr.Seed.Coordination;

/// <summary>A group, or a job within its group, that competes for threads.</summary>
internal abstract class Claimant
{
    /// <summary>The compute time that it has had, over its weight. The lowest goes next.</summary>
    public double Turn { get; set; }

    public bool WasReady { get; set; }

    /// <summary>Whether it could use a thread now.</summary>
    public abstract bool IsReady { get; }
}

/// <summary>Start-time fair queueing: whoever had nothing to run rejoins level with the rest, so capacity that was lent is never owed.</summary>
internal sealed class FairShare<T>
    where T : Claimant
{
    private double level;

    public List<T> Claimants { get; } = [];

    public T? Next()
    {
        T? next = null;
        var furthest = level;
        foreach (var claimant in Claimants)
        {
            var isReady = claimant.IsReady;
            if (isReady && !claimant.WasReady)
                claimant.Turn = Math.Max(claimant.Turn, level);
            claimant.WasReady = isReady;
            furthest = Math.Max(furthest, claimant.Turn);
            if (isReady && (next is null || claimant.Turn < next.Turn))
                next = claimant;
        }

        level = next?.Turn ?? furthest;
        return next;
    }
}
