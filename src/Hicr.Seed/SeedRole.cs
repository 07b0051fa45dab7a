using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Hicr.Cluster;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Api;
using Hicr.Seed.Health;
using Hicr.Seed.Keeping;
using Hicr.Seed.Storage;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed;

/// <summary>A seed's part in the cluster, which it has only while its database may be the pool's.</summary>
internal sealed class SeedRole(PoolDatabase database, DatabaseProof proof, CoordinatorLink link, ILogger log) : IRole
{
    public bool MayJoin => proof.Standing == Standing.Proven;

    public bool MustWithdraw => proof.Standing == Standing.Refuted;

    /// <summary>Every seed starts a singleton manager, and the oldest seed's manager runs the keeper.</summary>
    public void Start(ActorSystem system)
    {
        system.ActorOf(Props.Create<Witness>(new NonceStore(database)), Witness.Name);
        var keeper = Keeper.Props(database, log, JournalRules.OfPool);
        var settings = ClusterSingletonManagerSettings.Create(system);
        var manager = ClusterSingletonManager.Props(keeper, terminationMessage: PoisonPill.Instance, settings);
        system.ActorOf(manager, MemberSystem.Singleton);
        link.Coordinator = MemberSystem.Coordinator(system);
    }
}
