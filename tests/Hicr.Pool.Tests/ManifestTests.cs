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
        Assert.All(pods, pod => Assert.True(pod.Spec.SecurityContext.RunAsNonRoot));
        Assert.All(pods.SelectMany(pod => pod.Spec.Containers), container =>
            Assert.Contains("memory", container.Resources.Limits)
        );
        Assert.All(manifests.All<V1Service>(), service =>
            Assert.Subset(
                Selected(service.Spec.Selector)
                    .Spec.Containers.Single()
                    .Ports.Select(port => port.ContainerPort)
                    .ToHashSet(),
                service.Spec.Ports.Select(port => port.Port).ToHashSet()
            )
        );
        Assert.Equal(
            "seed",
            Selected(manifests.All<V1PodDisruptionBudget>().Single().Spec.Selector.MatchLabels)
                .Spec.Containers.Single()
                .Name
        );
        Assert.Equal(
            manifests.All<V1Deployment>().Single().Name(),
            manifests.All<V2HorizontalPodAutoscaler>().Single().Spec.ScaleTargetRef.Name
        );
        Assert.True(
            manifests.Named<V1Service>(manifests.Named<V1StatefulSet>("hicr-seed").Spec.ServiceName).Spec
                is { ClusterIP: "None", PublishNotReadyAddresses: true }
        );
        Assert.DoesNotContain(manifests.All<V1Secret>().SelectMany(secret => secret.Data.Keys), file =>
            file == "ca.key" || file.EndsWith(".token", StringComparison.Ordinal)
        );

        V1PodTemplateSpec Selected(IDictionary<string, string> selector) =>
            Assert.Single(pods, pod => !selector.Except(pod.Metadata.Labels).Any());
    }

    [Fact]
    public async Task The_overlay_swaps_the_database_for_a_managed_one()
    {
        using var scratch = new Scratch();
        var manifests = await Manifests.RenderAsync(scratch["k8s"], "overlays/managed-postgres");
        var (_, variables) = manifests.Start(
            Assert.Single(manifests.All<V1StatefulSet>()).Spec.Template.Spec,
            "pod",
            "127.0.0.1",
            scratch["pod"],
            text => text
        );

        Assert.Equal("theirs", variables["PGPASSWORD"]);
        Assert.Equal("theirs", await File.ReadAllTextAsync(variables["HICR_DATABASE"].Split("sslrootcert=")[1]));
        Assert.True(File.Exists(Path.Combine(variables["HICR_SECRETS"], "member.key")));
        Assert.NotNull(manifests.Named<V1NetworkPolicy>("hicr-seed").Spec.Egress.Single().To.Single().IpBlock);
        Assert.DoesNotContain(manifests.All<V1Service>(), service => service.Name() == "hicr-postgres");
    }
}
