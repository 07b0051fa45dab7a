using Hicr.Cluster;
using Hicr.Seed.Storage;
using k8s.Models;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>The pool of deploy/k8s/base: its own arguments, variables, secrets and ports, with a loopback address for each pod.</summary>
public sealed class ManifestPool : Rig
{
    /// <summary>The pool's tables as a test reads them.</summary>
    internal PoolDatabase Database { get; private set; } = null!;

    internal PostgresServer Postgres { get; private set; } = null!;

    /// <summary>The address of each probe of the seeds and the nodes.</summary>
    internal List<string> Probes { get; } = [];

    private protected override int Rows => 4000;

    internal async Task CrashDatabaseAsync()
    {
        await Postgres.CrashAsync();

        // This closes the test's idle connections, which are now dead.
        Database.Dispose();
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        Database?.Dispose();
        if (Postgres is not null)
            await Postgres.DisposeAsync();
    }

    private protected override async Task PrepareAsync()
    {
        Postgres = new PostgresServer();
        var network = $"127.{Random.Shared.Next(1, 255)}.{Random.Shared.Next(255)}";
        string[] ips = [.. Enumerable.Range(1, 5).Select(pod => $"{network}.{pod}")];
        var manifests = await Manifests.RenderAsync(Scratch["k8s"], "base", ips);
        var seeds = manifests.Named<V1StatefulSet>("hicr-seed");
        var nodes = manifests.Named<V1Deployment>("hicr-node").Spec.Template.Spec;
        var service = manifests.Named<V1Service>("hicr-postgres");

        // A name that Kubernetes would not give is left as it is, and then fails the check that everything is on loopback.
        var names = Enumerable
            .Range(0, seeds.Spec.Replicas!.Value)
            .ToDictionary(pod => $"{seeds.Name()}-{pod}.{seeds.Spec.ServiceName}:", pod => $"{ips[pod]}:");
        names[$"@{service.Name()}:{service.Spec.Ports.Single().Port}/"] = $"@127.0.0.1:{Postgres.Port}/";

        var (arguments, variables) = manifests.Start(
            manifests.Named<V1StatefulSet>("hicr-postgres").Spec.Template.Spec,
            "",
            "",
            Postgres.Home["pod"],
            Readdress
        );
        var (user, password, database) = (
            variables["POSTGRES_USER"],
            variables["POSTGRES_PASSWORD"],
            variables["POSTGRES_DB"]
        );
        await Postgres.CreateAsync(user, password, arguments);
        await Postgres.AddDatabaseAsync(user, password, database);
        Database = PoolDatabase.At($"postgres://{user}:{password}@127.0.0.1:{Postgres.Port}/{database}");

        Seeds.AddRange(
            Enumerable
                .Range(0, seeds.Spec.Replicas.Value)
                .Select(pod => Pod(seeds.Spec.Template.Spec, $"{seeds.Name()}-{pod}", ips[pod]))
        );
        Nodes.AddRange(ips[Seeds.Count..].Select(ip => Pod(nodes, $"node-{ip}", ip)));
        SignIn(
            Scratch["k8s/base/secrets"],
            ips[..Seeds.Count]
                .Select(ip => $"https://{ip}:{manifests.Named<V1Service>("hicr").Spec.Ports.Single().Port}")
        );

        string Readdress(string text) =>
            names.Aggregate(text, (changed, name) => changed.Replace(name.Key, name.Value));

        Member Pod(V1PodSpec pod, string name, string ip)
        {
            var (arguments, variables) = manifests.Start(pod, name, ip, Scratch[name], Readdress);
            var hosts = variables["HICR_SEEDS"]
                .Split(',')
                .Append(arguments[2])
                .Select(address => HostPort.Parse("", address).Host);
            Assert.All(
                hosts.Append(new Uri(variables.GetValueOrDefault("HICR_DATABASE", "postgres://localhost")).Host),
                host => Assert.True(HostPort.IsLoopback(host), host)
            );

            var container = pod.Containers.Single();
            Probes.AddRange(
                ((V1Probe[])[container.StartupProbe, container.LivenessProbe, container.ReadinessProbe]).Select(probe =>
                    $"{probe.HttpGet.Scheme ?? "http"}://{ip}:{PortOf(probe.HttpGet.Port.Value)}{probe.HttpGet.Path}"
                )
            );
            return new Member($"{ip}:{PortOf("cluster")}", arguments, variables);

            int PortOf(string port) => container.Ports.Single(one => one.Name == port).ContainerPort;
        }
    }
}
