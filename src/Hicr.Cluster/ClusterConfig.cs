using Akka.Configuration;
using Hicr.Messages;

namespace Hicr.Cluster;

/// <summary>Akka's settings for a member of a pool.</summary>
internal static class ClusterConfig
{
    /// <summary>Room for the largest message and its envelope.</summary>
    private const int LargestFrame = MemberSystem.LargestMessage + (1 << 20);

    /// <summary>How long a seed looks for a cluster before it founds one, and how much longer each rank does.</summary>
    private const int FoundingSeconds = 3;

    // A dead seed is noticed after some 6 s, downed 6 s later and replaced after 2 s more. So short a margin is safe,
    // because the journal refuses a second writer, and two coordinators would get the same results.
    private const string Common = """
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

    // A node cannot be relied on to miss a member, so each seed watches them all.
    private const string OfSeed = "akka.cluster.failure-detector.monitored-by-nr-of-members = 1000000";

    private const string OfNode = """
        akka.cluster.failure-detector.implementation-class = "Hicr.Cluster.NodeFailureDetector, Hicr.Cluster"
        """;

    private const string WithTls = """
        akka.remote.dot-netty.tcp {
          enable-ssl = on
          transport-class = "Hicr.Cluster.ShieldedTransport, Hicr.Cluster"
        }
        """;

    public static Config Create(MemberOptions options, string bindHost)
    {
        var own = $$"""
            akka.remote.dot-netty.tcp {
              hostname = {{Hocon.Quote(bindHost)}}
              public-hostname = {{Hocon.Quote(options.Listen.Host)}}
              port = {{options.Listen.Port}}
              maximum-frame-size = {{LargestFrame}}b
              }
            akka.cluster {
              roles = [{{options.Role}}]
              seed-node-timeout = {{FoundingSeconds * (1 + options.Rank)}}s
              role.seed.min-nr-of-members = {{options.Quorum}}
              split-brain-resolver.static-quorum.quorum-size = {{options.Quorum}}
            }
            """;
        var config = ConfigurationFactory
            .ParseString(own)
            .WithFallback(options.Role == MemberOptions.Seed ? OfSeed : OfNode)
            .WithFallback(Common);
        return options.Secrets is null ? config : config.WithFallback(WithTls);
    }
}
