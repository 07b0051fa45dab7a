namespace Hicr.Seed.Coordination;

/// <summary>The nodes' processes. One that is downed lives on, and joins afresh as another node.</summary>
internal sealed class Processes<TNode>
    where TNode : notnull
{
    /// <summary>A process is forgotten after an hour's silence, since a pool sees any number come and go.</summary>
    public const int MemoryTicks = 3600;

    private readonly Dictionary<string, Sighting> sightings = [];
    private long now;

    /// <summary>Notes that a process has reported as this node. One without a name cannot be followed.</summary>
    /// <returns>True if it was another node before.</returns>
    public bool HasRejoined(string process, TNode node, out TNode former)
    {
        former = node;
        if (process == "")
            return false;

        var last = sightings.GetValueOrDefault(process, new Sighting(node, Rejoins: 0, now));
        former = last.Node;
        var hasRejoined = !former.Equals(node);
        sightings[process] = new Sighting(node, last.Rejoins + (hasRejoined ? 1 : 0), now);
        return hasRejoined;
    }

    public int RejoinsOf(string process) => sightings.GetValueOrDefault(process).Rejoins;

    public void Tick()
    {
        now++;
        foreach (var (process, sighting) in sightings)
        {
            if (now - sighting.Tick > MemoryTicks)
                sightings.Remove(process);
        }
    }

    private readonly record struct Sighting(TNode Node, int Rejoins, long Tick);
}
