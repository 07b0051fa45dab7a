namespace Hicr.Seed.Coordination;

/// <summary>A group, or a job within its group, that competes for threads.</summary>
internal abstract class Claimant
{
    /// <summary>The compute seconds that it has had, divided by its weight. The lowest goes next.</summary>
    public double VirtualTime { get; set; }

    /// <summary>Whether it could use a thread when the last turn was given.</summary>
    public bool WasReady { get; set; }

    /// <summary>Whether it could use a thread now.</summary>
    public abstract bool IsReady { get; }
}

/// <summary>
/// Start-time fair queueing. Whoever had nothing to run rejoins level with the rest, so that idling earns no credit.
/// </summary>
internal sealed class FairShare<T>
    where T : Claimant
{
    /// <summary>The virtual time of whoever has the turn, or the latest of all while nobody is ready.</summary>
    private double currentTime;

    public List<T> Claimants { get; } = [];

    /// <summary>The ready claimant with the lowest virtual time, or null if none is ready.</summary>
    public T? Next()
    {
        T? next = null;
        var latestTime = currentTime;
        foreach (var claimant in Claimants)
        {
            var isReady = claimant.IsReady;
            if (isReady && !claimant.WasReady)
                claimant.VirtualTime = Math.Max(claimant.VirtualTime, currentTime);
            claimant.WasReady = isReady;

            latestTime = Math.Max(latestTime, claimant.VirtualTime);
            if (isReady && (next is null || claimant.VirtualTime < next.VirtualTime))
                next = claimant;
        }

        currentTime = next?.VirtualTime ?? latestTime;
        return next;
    }
}
