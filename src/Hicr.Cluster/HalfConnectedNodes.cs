using Akka.Actor;

namespace Hicr.Cluster;

/// <summary>
/// Finds the nodes that some member cannot reach although they are alive. Akka's resolver would down both ends of such
/// a link, so that one node behind a firewall could take a seed with it. The seeds down the node before then.
/// </summary>
internal sealed class HalfConnectedNodes
{
    /// <summary>Enough for a node that has woken to be found reachable, and fewer than the resolver waits.</summary>
    public const int Sightings = 3;

    private Dictionary<Address, int> counts = [];

    /// <summary>Takes one second's view of the cluster.</summary>
    /// <param name="unreachable">The nodes that some member misses.</param>
    /// <param name="informed">The members that have seen the news of that, and so are alive.</param>
    /// <returns>The nodes to down.</returns>
    public List<Address> Observe(IEnumerable<Address> unreachable, IReadOnlySet<Address> informed)
    {
        counts = unreachable.ToDictionary(
            node => node,
            node => counts.GetValueOrDefault(node) + (informed.Contains(node) ? 1 : 0)
        );
        return [.. counts.Keys.Where(node => counts[node] >= Sightings)];
    }
}
