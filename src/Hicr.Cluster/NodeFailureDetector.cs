using Akka.Configuration;
using Akka.Event;
using Akka.Remote;

namespace Hicr.Cluster;

/// <summary>
/// How a node judges one other member: it misses only those that it has heard from. Nodes have nothing to say to each
/// other, and two with a firewall between them would otherwise have each other downed for ever. The seeds watch every
/// member, so no death goes unnoticed. Akka's settings name this class.
/// </summary>
internal sealed class NodeFailureDetector(Config config, EventStream events) : FailureDetector
{
    private readonly PhiAccrualFailureDetector inner = new(config, events);
    private volatile bool hasBegun;

    public override bool IsAvailable => inner.IsAvailable;

    public override bool IsMonitoring => hasBegun;

    public override void HeartBeat()
    {
        // Akka makes the first heartbeat up if none arrives, so only later ones count.
        if (hasBegun)
            inner.HeartBeat();
        hasBegun = true;
    }
}
