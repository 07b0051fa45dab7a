using Hicr.Cluster;
using Hicr.Seed.Storage;
using k8s.Models;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>
/// The pool of deploy/k8s/base: its own arguments, variables, secrets and ports, with a loopback address for each pod.
/// </summary>
public sealed class ManifestPool : Rig
{
    private const int Pods = 5;

    /// <summary>The names that Kubernetes would resolve, and the loopback addresses that stand in for them.</summary>
    private readonly Dictionary<string, string> localAddresses = [];
    private Manifests manifests = null!;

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
        string[] ips = [.. Enumerable.Range(1, Pods).Select(pod => $"{network}.{pod}")];
        manifests = await Manifests.RenderAsync(Scratch["k8s"], "base", ips);

        var seedSet = manifests.Named<V1StatefulSet>("hicr-seed");
        var seedIps = ips[..seedSet.Spec.Replicas!.Value];
        MapNamesToLoopback(seedSet, seedIps);
        await StartDatabaseAsync();

        for (var i = 0; i < seedIps.Length; i++)
            Seeds.Add(CreateMember(seedSet.Spec.Template.Spec, $"{seedSet.Name()}-{i}", seedIps[i]));
        var nodePod = manifests.Named<V1Deployment>("hicr-node").Spec.Template.Spec;
        foreach (var ip in ips.Except(seedIps))
            Nodes.Add(CreateMember(nodePod, $"node-{ip}", ip));

        var apiPort = manifests.Named<V1Service>("hicr").Spec.Ports.Single().Port;
        SignIn(Scratch["k8s/base/secrets"], seedIps.Select(ip => $"https://{ip}:{apiPort}"));
    }

    /// <summary>A name that Kubernetes would not give is left as it is, and is caught here.</summary>
    private static void AssertOnLoopback(Launch launch)
    {
        string[] addresses = [.. launch.Variables["HICR_SEEDS"].Split(','), launch.Arguments[2]];
        var hosts = addresses.Select(address => HostPort.Parse("", address).Host).ToList();
        if (launch.Variables.TryGetValue("HICR_DATABASE", out var database))
            hosts.Add(new Uri(database).Host);
        Assert.All(hosts, host => Assert.True(HostPort.IsLoopback(host), host));
    }

    private void MapNamesToLoopback(V1StatefulSet seedSet, string[] seedIps)
    {
        for (var i = 0; i < seedIps.Length; i++)
            localAddresses[$"{seedSet.Name()}-{i}.{seedSet.Spec.ServiceName}:"] = $"{seedIps[i]}:";

        var service = manifests.Named<V1Service>("hicr-postgres");
        localAddresses[$"@{service.Name()}:{service.Spec.Ports.Single().Port}/"] = $"@127.0.0.1:{Postgres.Port}/";
    }

    private string Readdress(string text)
    {
        foreach (var (name, address) in localAddresses)
            text = text.Replace(name, address);
        return text;
    }

    private async Task StartDatabaseAsync()
    {
        var pod = manifests.Named<V1StatefulSet>("hicr-postgres").Spec.Template.Spec;
        var launch = manifests.PrepareLaunch(pod, name: "", ip: "", Postgres.Home["pod"], Readdress);
        var user = launch.Variables["POSTGRES_USER"];
        var password = launch.Variables["POSTGRES_PASSWORD"];
        var database = launch.Variables["POSTGRES_DB"];

        await Postgres.CreateAsync(user, password, launch.Arguments);
        await Postgres.AddDatabaseAsync(user, password, database);
        Database = PoolDatabase.At($"postgres://{user}:{password}@127.0.0.1:{Postgres.Port}/{database}");
    }

    private Member CreateMember(V1PodSpec pod, string name, string ip)
    {
        var launch = manifests.PrepareLaunch(pod, name, ip, Scratch[name], Readdress);
        AssertOnLoopback(launch);

        var container = pod.Containers.Single();
        var ports = container.Ports.ToDictionary(port => port.Name, port => port.ContainerPort);
        V1Probe[] probes = [container.StartupProbe, container.LivenessProbe, container.ReadinessProbe];
        foreach (var request in probes.Select(probe => probe.HttpGet))
            Probes.Add($"{request.Scheme ?? "http"}://{ip}:{ports[request.Port.Value]}{request.Path}");
        return new Member($"{ip}:{ports["cluster"]}", launch.Arguments, launch.Variables);
    }
}
