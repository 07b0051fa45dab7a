using Hicr.Pool.Tests.Rigs;
using Hicr.Testing;
using k8s.Models;

namespace Hicr.Pool.Tests;

/// <summary>What starting the containers' processes cannot show.</summary>
public sealed class ManifestTests
{
    [Fact]
    public async Task The_base_is_closed_and_its_selectors_find_their_pods()
    {
        using var scratch = new Scratch();
        var manifests = await Manifests.RenderAsync(scratch["k8s"], "base");
        List<V1PodTemplateSpec> pods =
        [
            .. manifests.All<V1StatefulSet>().Select(set => set.Spec.Template),
            .. manifests.All<V1Deployment>().Select(deployment => deployment.Spec.Template),
        ];

        Assert.Equal(3, pods.Count);
        foreach (var pod in pods)
        {
            Assert.True(pod.Spec.SecurityContext.RunAsNonRoot);
            Assert.All(pod.Spec.Containers, container => Assert.Contains("memory", container.Resources.Limits));
        }

        foreach (var service in manifests.All<V1Service>())
        {
            var openPorts = SelectedContainer(service.Spec.Selector).Ports.Select(port => port.ContainerPort);
            Assert.All(service.Spec.Ports, port => Assert.Contains(port.Port, openPorts));
        }

        var budget = manifests.All<V1PodDisruptionBudget>().Single();
        Assert.Equal("seed", SelectedContainer(budget.Spec.Selector.MatchLabels).Name);
        var autoscaler = manifests.All<V2HorizontalPodAutoscaler>().Single();
        Assert.Equal(manifests.All<V1Deployment>().Single().Name(), autoscaler.Spec.ScaleTargetRef.Name);

        // Seeds must find each other by name before any of them is ready.
        var seedService = manifests.Named<V1Service>(manifests.Named<V1StatefulSet>("hicr-seed").Spec.ServiceName);
        Assert.Equal("None", seedService.Spec.ClusterIP);
        Assert.True(seedService.Spec.PublishNotReadyAddresses);

        var secretFiles = manifests.All<V1Secret>().SelectMany(secret => secret.Data.Keys).ToList();
        Assert.DoesNotContain("ca.key", secretFiles);
        Assert.DoesNotContain(secretFiles, file => file.EndsWith(".token", StringComparison.Ordinal));

        V1Container SelectedContainer(IDictionary<string, string> selector)
        {
            var selected = Assert.Single(pods, pod => selector.All(pod.Metadata.Labels.Contains));
            return selected.Spec.Containers.Single();
        }
    }

    [Fact]
    public async Task The_overlay_swaps_the_database_for_a_managed_one()
    {
        using var scratch = new Scratch();
        var manifests = await Manifests.RenderAsync(scratch["k8s"], "overlays/managed-postgres");
        var seedPod = Assert.Single(manifests.All<V1StatefulSet>()).Spec.Template.Spec;
        var variables = manifests.PrepareLaunch(seedPod, "pod", "127.0.0.1", scratch["pod"], text => text).Variables;

        Assert.Equal("theirs", variables["PGPASSWORD"]);
        Assert.Equal("theirs", await File.ReadAllTextAsync(variables["HICR_DATABASE"].Split("sslrootcert=")[1]));
        Assert.True(File.Exists(Path.Combine(variables["HICR_SECRETS"], "member.key")));
        Assert.NotNull(manifests.Named<V1NetworkPolicy>("hicr-seed").Spec.Egress.Single().To.Single().IpBlock);
        Assert.DoesNotContain(manifests.All<V1Service>(), service => service.Name() == "hicr-postgres");
    }
}
