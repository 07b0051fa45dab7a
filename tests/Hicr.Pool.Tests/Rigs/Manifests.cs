using System.Text;
using System.Text.RegularExpressions;
using k8s;
using k8s.Models;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>What a container's process is started with.</summary>
internal sealed record Launch(string[] Arguments, Dictionary<string, string> Variables);

/// <summary>deploy/k8s as kubectl renders it, and as much of a kubelet as it takes to run its pods here.</summary>
internal sealed partial class Manifests(List<object> objects)
{
    /// <summary>Copies deploy/k8s to a folder, makes its secrets there, and loads one kustomization strictly.</summary>
    public static async Task<Manifests> RenderAsync(string folder, string kustomization, params string[] hosts)
    {
        var kubectl = Tools.Require(Tools.Kubectl);
        await Tools.RunAsync("cp", "-r", Path.Combine(AppContext.BaseDirectory, "k8s"), folder);

        var baseSecrets = Path.Combine(folder, "base/secrets");
        await new User().DoAsync("pool", "init", baseSecrets, "--hosts", string.Join(',', hosts));
        var managedSecrets = Path.Combine(folder, "overlays/managed-postgres/secrets");
        Directory.CreateDirectory(managedSecrets);
        await File.WriteAllTextAsync(Path.Combine(managedSecrets, "password"), "theirs");
        await File.WriteAllTextAsync(Path.Combine(managedSecrets, "postgres-ca.crt"), "theirs");

        var yaml = await Tools.RunAsync(kubectl, "kustomize", Path.Combine(folder, kustomization));
        return new Manifests(KubernetesYaml.LoadAllFromString(yaml, strict: true));
    }

    public IEnumerable<T> All<T>() => objects.OfType<T>();

    public T Named<T>(string name)
        where T : IMetadata<V1ObjectMeta> => All<T>().Single(resource => resource.Name() == name);

    /// <summary>Writes a pod's secrets under <paramref name="root"/>, and moves its container's paths there.</summary>
    public Launch PrepareLaunch(V1PodSpec pod, string name, string ip, string root, Func<string, string> readdress)
    {
        var container = pod.Containers.Single();
        var mount = container.VolumeMounts.Single(mount => mount.Name == "secrets");
        var volume = pod.Volumes.Single(volume => volume.Name == mount.Name);
        var folder = Directory.CreateDirectory(root + mount.MountPath).FullName;
        WriteSecret(volume.Secret.SecretName, folder);

        var variables = Variables(container, name, ip);
        var arguments = container.Args.Select(ExpandVariables).Select(Localise).ToArray();
        return new Launch(arguments, variables.ToDictionary(pair => pair.Key, pair => Localise(pair.Value)));

        string ExpandVariables(string text) =>
            VariableReference().Replace(text, reference => variables[reference.Groups[1].Value]);

        string Localise(string text) => readdress(text.Replace(mount.MountPath, folder).Replace("0.0.0.0", ip));
    }

    [GeneratedRegex(@"\$\((\w+)\)")]
    private static partial Regex VariableReference();

    private Dictionary<string, string> Variables(V1Container container, string podName, string ip)
    {
        var configMaps = (container.EnvFrom ?? []).Select(source => Named<V1ConfigMap>(source.ConfigMapRef.Name));
        var variables = configMaps.SelectMany(map => map.Data).ToDictionary();
        foreach (var variable in container.Env)
        {
            variables[variable.Name] = variable.ValueFrom switch
            {
                null => variable.Value,
                { FieldRef.FieldPath: "metadata.name" } => podName,
                { FieldRef.FieldPath: "status.podIP" } => ip,
                { SecretKeyRef: { } secret } => SecretText(secret.Name, secret.Key),
                { ResourceFieldRef.Resource: "requests.cpu" } =>
                    $"{Math.Ceiling(container.Resources.Requests["cpu"].ToDouble())}",
                _ => throw new NotSupportedException($"The tests cannot work out {variable.Name}."),
            };
        }

        return variables;
    }

    private void WriteSecret(string name, string folder)
    {
        foreach (var key in Named<V1Secret>(name).Data.Keys)
        {
            var path = Path.Combine(folder, key);
            File.WriteAllText(path, SecretText(name, key));
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, UnixFileMode.UserRead);
        }
    }

    private string SecretText(string name, string key)
    {
        // The loader leaves a secret in base 64.
        var encoded = Encoding.ASCII.GetString(Named<V1Secret>(name).Data[key]);
        return Encoding.UTF8.GetString(Convert.FromBase64String(encoded));
    }
}
