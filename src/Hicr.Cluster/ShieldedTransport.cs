using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;
using Akka.Remote.Transport.DotNetty;

namespace Hicr.Cluster;

/// <summary>
/// Akka's own TCP transport, kept from stopping the member. After one failed outbound TLS handshake it shuts its actor
/// system down, and no setting prevents that. So it is given a system of its own, whose shutdown does nothing.
/// Akka's settings name this class.
/// </summary>
internal sealed class ShieldedTransport : Transport
{
    private const string AkkasTransport = "Akka.Remote.Transport.DotNetty.TcpTransport, Akka.Remote";

    private const string ShieldSettings = """
        akka.actor.provider = local
        akka.coordinated-shutdown.terminate-actor-system = off
        akka.coordinated-shutdown.run-by-actor-system-terminate = off
        """;

    private readonly ActorSystem shield;
    private readonly Transport inner;

    public ShieldedTransport(ActorSystem system, Config config)
    {
        System = system;
        Config = config;

        // The transport puts its system's name in the member's address, so the shield has the same one.
        var settings = ConfigurationFactory.ParseString(ShieldSettings).WithFallback(system.Settings.Config);
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(settings),
            system.Settings.Setup.Get<LogSetup>().Value,
            system.Settings.Setup.Get<DotNettySslSetup>().Value
        );
        shield = ActorSystem.Create(system.Name, setup);
        inner = (Transport)Activator.CreateInstance(Type.GetType(AkkasTransport, throwOnError: true)!, shield, config)!;
    }

    public override string SchemeIdentifier => inner.SchemeIdentifier;

    public override long MaximumPayloadBytes => inner.MaximumPayloadBytes;

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() => inner.Listen();

    public override bool IsResponsibleFor(Address remote) => inner.IsResponsibleFor(remote);

    public override Task<AssociationHandle> Associate(Address remoteAddress) => inner.Associate(remoteAddress);

    public override async Task<bool> Shutdown()
    {
        try
        {
            return await inner.Shutdown();
        }
        finally
        {
            await shield.Terminate();
        }
    }
}
