using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using Hicr.Engine;
using Hicr.Messages;
using Microsoft.Extensions.Logging;

namespace Hicr.Cluster;

/// <summary>The actor system of a seed or a node.</summary>
internal static class MemberSystem
{
    /// <summary>A larger message would be dropped without a word, so a node checks its results against this.</summary>
    public const int LargestMessage = 16 << 20;

    /// <summary>The name of the singleton's manager on every seed.</summary>
    public const string Singleton = "pool";

    public const string Name = "hicr";

    /// <exception cref="InputException">The secrets are unusable, or the address cannot be listened on.</exception>
    public static ActorSystem Create(MemberOptions options, Config more, ILoggerFactory logs)
    {
        var bindHost = options.BindHost(Resolve);
        if (options.Bind is null && bindHost == IPAddress.Any.ToString())
            logs.CreateLogger("hicr").BindingEverywhere(options.Listen.Host);
        var config = ClusterConfig
            .Create(options, bindHost)
            .WithFallback(MessageSerializer.Config)
            .WithFallback(more)
            .WithFallback(ClusterSingleton.DefaultConfig());
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(config),
            new LogSetup(logs.CreateLogger("akka"))
        );
        if (options.Secrets is { } secrets)
            setup = setup.And(MutualTls(secrets, logs.CreateLogger("hicr")));
        RequireFreePort(new HostPort(bindHost, options.Listen.Port));
        return ActorSystem.Create(Name, setup);
    }

    /// <summary>What is told to this actor goes to the coordinator, on whichever seed that is, or is lost.</summary>
    public static IActorRef Coordinator(ActorSystem system)
    {
        var settings = ClusterSingletonProxySettings.Create(system);
        return system.ActorOf(ClusterSingletonProxy.Props($"/user/{Singleton}", settings));
    }

    /// <summary>A name that cannot be looked up has no addresses here; the attempt to listen on it says why.</summary>
    private static IPAddress[] Resolve(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            return [];
        }
    }

    /// <summary>Listens for a moment before Akka does, because Akka would hide why it cannot.</summary>
    private static void RequireFreePort(HostPort address)
    {
        try
        {
            // Of a name's addresses this takes an IPv4 one first, as Akka does.
            if (!IPAddress.TryParse(address.Host, out var ip))
                ip = Dns.GetHostAddresses(address.Host).MinBy(resolved => resolved.AddressFamily)!;
            using var listener = new TcpListener(ip, address.Port);
            listener.Start();
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw new InputException($"Cannot listen on {address}: {error.Message.TrimEnd('.')}.", error);
        }
    }

    /// <summary>Pods have no lasting names, so a member is known by its authority and not by its host.</summary>
    private static DotNettySslSetup MutualTls(SecretsFolder secrets, ILogger log)
    {
        var authority = secrets.Certificate(SecretsFolder.Authority);
        var own = secrets.CertificateWithKey(SecretsFolder.Member);
        if (!SecretsFolder.IsMember(own, authority))
            throw new InputException(
                $"'{secrets["member.crt"]}' has expired, or was not signed by the ca.crt beside it. "
                    + "See hicr pool init --renew."
            );
        return new DotNettySslSetup(
            own,
            suppressValidation: false,
            requireMutualAuthentication: true,
            (certificate, _, peer, _, _) =>
            {
                var isMember = SecretsFolder.IsMember(certificate, authority);
                if (!isMember && LogThrottle.Shared.Admits($"certificate of {peer}"))
                    log.CertificateRefused(peer);
                return isMember;
            }
        );
    }
}
