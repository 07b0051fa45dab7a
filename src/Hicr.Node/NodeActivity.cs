namespace Hicr.Node;

/// <summary>When a node last had work, and last heard from a coordinator. Any thread may ask.</summary>
internal sealed class NodeActivity(TimeProvider clock)
{
    private const long Busy = long.MaxValue;

    /// <summary>A timestamp, or <see cref="Busy"/>: one number, which changes atomically.</summary>
    private long idleSince = clock.GetTimestamp();
    private long heardAt = clock.GetTimestamp();

    public TimeSpan Silence => clock.GetElapsedTime(Volatile.Read(ref heardAt));

    public bool HasIdledFor(TimeSpan time)
    {
        var since = Volatile.Read(ref idleSince);
        return since != Busy && clock.GetElapsedTime(since) >= time;
    }

    /// <summary>Says whether the node holds any item now.</summary>
    public void NoteWork(bool hasWork)
    {
        if (hasWork)
            Volatile.Write(ref idleSince, Busy);
        else
            Interlocked.CompareExchange(ref idleSince, clock.GetTimestamp(), Busy);
    }

    public void NoteContact() => Volatile.Write(ref heardAt, clock.GetTimestamp());
}
