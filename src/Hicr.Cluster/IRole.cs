using Akka.Actor;

namespace Hicr.Cluster;

/// <summary>What <see cref="Membership"/> asks of a seed or a node.</summary>
internal interface IRole
{
    /// <summary>Until this holds, a new actor system can exchange messages but stays outside the cluster.</summary>
    bool MayJoin { get; }

    /// <summary>Whether to give up the present actor system, and begin again with another.</summary>
    bool MustWithdraw { get; }

    /// <summary>Starts the role's actors in a new system.</summary>
    void Start(ActorSystem system);
}
