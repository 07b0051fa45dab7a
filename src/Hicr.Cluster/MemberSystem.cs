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

    // A dead seed is noticed after some 6 s, downed 6 s later and replaced after 2 s more. So short a margin is safe, because the
    // journal refuses a second writer and two coordinators would get the same results.
    private const string Settings = """
        akka {
          loggers = ["Hicr.Cluster.AkkaLogger, Hicr.Cluster"]
          logger-startup-timeout = 120s
          stdout-loglevel = OFF
          stdout-logger-class = "Hicr.Messages.SilentLogger, Hicr.Messages"
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          scheduler.tick-duration = 50ms
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          actor {
            provider = cluster
            creation-timeout = 120s
            serialization-settings.allow-unregistered-types = false
            serializers.json = "Hicr.Cluster.NoJson, Hicr.Cluster"
            serializers.daemon-create = "Hicr.Cluster.NoRemoteDeployment, Hicr.Cluster"
          }
          remote {
            startup-timeout = 120s
            retry-gate-closed-for = 1s
            log-remote-lifecycle-events = off
            # On Linux this would let two processes listen on one port.
            dot-netty.tcp.tcp-reuse-addr = off
          }
          cluster {
            retry-unsuccessful-join-after = 5s
            gossip-interval = 500ms
            leader-actions-interval = 500ms
            failure-detector.acceptable-heartbeat-pause = 4s
            down-removal-margin = 2s
            split-brain-resolver {
              active-strategy = static-quorum
              static-quorum.role = seed
              stable-after = 6s
              # Nodes come and go all the time, which is no reason to stop the seeds.
              down-all-when-unstable = off
            }
            singleton.role = seed
            singleton-proxy {
              role = seed
              singleton-identification-interval = 500ms
              log-singleton-identification-failure = off
              # Every sender repeats itself, and old reports would only mislead.
              buffer-size = 1
            }
          }
        }
        """;

    /// <exception cref="InputException">The secrets are unusable, or the address cannot be listened on.</exception>
    public static ActorSystem Create(MemberOptions options, Config more, ILoggerFactory logs)
    {
        var (scheme, host) = (
            options.Secrets is null ? "akka.tcp" : "akka.ssl.tcp",
            (options.Bind ?? options.Listen.Host).Trim('[', ']')
        );

        // Only a seed that is first in its own list founds a cluster when none answers, and the pool must not depend on one seed.
        var seeds = options.Seeds.OrderBy(seed => seed != options.Listen);
        var config = ConfigurationFactory
            .ParseString(
                $$"""
                akka.remote.dot-netty.tcp {
                  hostname = {{Hocon.Quote(host)}}
                  public-hostname = {{Hocon.Quote(options.Listen.Host)}}
                  port = {{options.Listen.Port}}
                  maximum-frame-size = {{LargestMessage + (1 << 20)}}b
                  enable-ssl = {{(options.Secrets is null ? "off" : "on")}}
                }
                akka.cluster {
                  roles = [{{options.Role}}]
                  seed-node-timeout = {{3 + (3 * options.Rank)}}s
                  seed-nodes = [{{string.Join(',', seeds.Select(seed => Hocon.Quote($"{scheme}://hicr@{seed}")))}}]
                  role.seed.min-nr-of-members = {{options.Quorum}}
                  split-brain-resolver.static-quorum.quorum-size = {{options.Quorum}}
                }
                """
            )
            .WithFallback(Settings)
            .WithFallback(MessageSerializer.Config)
            .WithFallback(more)
            .WithFallback(ClusterSingleton.DefaultConfig());
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(config),
            new LogSetup(logs.CreateLogger("akka"))
        );
        if (options.Secrets is { } secrets)
            setup = setup.And(MutualTls(secrets, logs.CreateLogger("hicr")));
        TryPort(new HostPort(host, options.Listen.Port));
        return ActorSystem.Create("hicr", setup);
    }

    /// <summary>Whatever is told to this actor goes to the coordinator, on whichever seed that is, or is lost.</summary>
    public static IActorRef Coordinator(ActorSystem system) =>
        system.ActorOf(ClusterSingletonProxy.Props($"/user/{Singleton}", ClusterSingletonProxySettings.Create(system)));

    /// <summary>Akka would hide why it cannot listen.</summary>
    private static void TryPort(HostPort address)
    {
        try
        {
            // Akka prefers IPv4 too.
            var ip = IPAddress.TryParse(address.Host, out var given)
                ? given
                : Dns.GetHostAddresses(address.Host).MinBy(one => one.AddressFamily)!;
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
        var (authority, own) = (
            secrets.Certificate(SecretsFolder.Authority),
            secrets.CertificateWithKey(SecretsFolder.Member)
        );
        if (!SecretsFolder.IsMember(own, authority))
            throw new InputException(
                $"'{secrets["member.crt"]}' has expired, or was not signed by the ca.crt beside it. See hicr pool init --renew."
            );
        return new DotNettySslSetup(
            own,
            suppressValidation: false,
            requireMutualAuthentication: true,
            (certificate, _, peer, _, _) =>
            {
                var isMember = SecretsFolder.IsMember(certificate, authority);
                if (!isMember)
                    log.CertificateRefused(peer);
                return isMember;
            }
        );
    }
}
