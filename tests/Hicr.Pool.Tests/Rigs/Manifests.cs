using System.Text;
using System.Text.RegularExpressions;
using k8s;
using k8s.Models;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>deploy/k8s as kubectl renders it, and as much of a kubelet as it takes to start its containers here.</summary>
internal sealed partial class Manifests(List<object> objects)
{
    /// <summary>Copies deploy/k8s to a folder, makes its secrets there, and loads one kustomization strictly.</summary>
    public static async Task<Manifests> RenderAsync(string folder, string kustomization, params string[] hosts)
    {
        var kubectl = Tools.Require(Tools.Kubectl);
        await Tools.RunAsync("cp", "-r", Path.Combine(AppContext.BaseDirectory, "k8s"), folder);
        await new User().DoAsync(
            "pool",
            "init",
            Path.Combine(folder, "base/secrets"),
            "--hosts",
            string.Join(',', hosts)
        );
        var managed = Directory.CreateDirectory(Path.Combine(folder, "overlays/managed-postgres/secrets")).FullName;
        await File.WriteAllTextAsync(Path.Combine(managed, "password"), "theirs");
        await File.WriteAllTextAsync(Path.Combine(managed, "postgres-ca.crt"), "theirs");
        return new Manifests(
            KubernetesYaml.LoadAllFromString(
                await Tools.RunAsync(kubectl, "kustomize", Path.Combine(folder, kustomization)),
                strict: true
            )
        );
    }

    public IEnumerable<T> All<T>() => objects.OfType<T>();

    public T Named<T>(string name)
        where T : IMetadata<V1ObjectMeta> => All<T>().Single(one => one.Name() == name);

    /// <summary>The loader leaves a secret in base 64.</summary>
    public string Secret(string name, string key) =>
        Encoding.UTF8.GetString(Convert.FromBase64String(Encoding.ASCII.GetString(Named<V1Secret>(name).Data[key])));

    /// <summary>The arguments and variables of a pod's container, with its secrets written under <paramref name="root"/> and its paths moved there.</summary>
    public (string[] Arguments, Dictionary<string, string> Variables) Start(
        V1PodSpec pod,
        string name,
        string ip,
        string root,
        Func<string, string> readdress
    )
    {
        var container = pod.Containers.Single();
        var mount = container.VolumeMounts.Single(one => one.Name == "secrets");
        var folder = Directory.CreateDirectory(root + mount.MountPath).FullName;
        var files = pod.Volumes.Single(volume => volume.Name == mount.Name).Secret.SecretName;
        foreach (var file in Named<V1Secret>(files).Data.Keys)
        {
            File.WriteAllText(Path.Combine(folder, file), Secret(files, file));
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(Path.Combine(folder, file), UnixFileMode.UserRead);
        }

        var variables = (container.EnvFrom ?? [])
            .SelectMany(source => Named<V1ConfigMap>(source.ConfigMapRef.Name).Data)
            .ToDictionary();
        foreach (var variable in container.Env)
        {
            variables[variable.Name] = variable.ValueFrom switch
            {
                null => variable.Value,
                { FieldRef.FieldPath: "metadata.name" } => name,
                { FieldRef.FieldPath: "status.podIP" } => ip,
                { SecretKeyRef: { } secret } => Secret(secret.Name, secret.Key),
                { ResourceFieldRef.Resource: "requests.cpu" } =>
                    $"{Math.Ceiling(container.Resources.Requests["cpu"].ToDouble())}",
                _ => throw new NotSupportedException($"The tests cannot work out {variable.Name}."),
            };
        }

        return (
            [
                .. container.Args.Select(argument =>
                    Here(Reference().Replace(argument, found => variables[found.Groups[1].Value]))
                ),
            ],
            variables.ToDictionary(variable => variable.Key, variable => Here(variable.Value))
        );

        string Here(string text) => readdress(text.Replace(mount.MountPath, folder).Replace("0.0.0.0", ip));
    }

    [GeneratedRegex(@"\$\((\w+)\)")]
    private static partial Regex Reference();
}
