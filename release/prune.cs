#:property PublishAot=false

// Deletes from a self-contained build what hicr cannot load: the parts of ASP.NET that no other assembly refers to,
// and the debugger's files. Only whole files go. Trimming within them could break Akka and linq2db, which use
// reflection, and .NET's own assemblies stay because the runtime loads some of them by name.
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.Json.Nodes;

var folder = args[0];
var manifestPath = Path.Combine(folder, "hicr.deps.json");
var manifest = JsonNode.Parse(File.ReadAllText(manifestPath))!;
var packages = manifest["targets"]![(string)manifest["runtimeTarget"]!["name"]!]!.AsObject();
var aspNet = packages.Single(package => package.Key.Contains("Microsoft.AspNetCore.App.Runtime")).Value!;
var ofAspNet = aspNet["runtime"]!.AsObject();

// Every assembly is needed that is not ASP.NET's, and then whatever a needed one refers to.
var unused = ofAspNet.Select(file => file.Key).ToHashSet();
var needed = new Queue<string>(
    Directory.GetFiles(folder, "*.dll").Select(path => Path.GetFileName(path)).Except(unused)
);
while (needed.TryDequeue(out var assembly))
{
    foreach (var reference in ReferencesOf(Path.Combine(folder, assembly)).Where(unused.Remove))
        needed.Enqueue(reference);
}

foreach (var assembly in unused)
{
    ofAspNet.Remove(assembly);
    File.Delete(Path.Combine(folder, assembly));
}

File.WriteAllText(manifestPath, manifest.ToJsonString());

string[] forDebuggers = ["*mscordaccore*", "*mscordbi*", "createdump*", "Microsoft.DiaSymReader.Native.*", "*.xml"];
foreach (var path in forDebuggers.SelectMany(pattern => Directory.GetFiles(folder, pattern)))
    File.Delete(path);

static List<string> ReferencesOf(string path)
{
    using var file = new PEReader(File.OpenRead(path));
    if (!file.HasMetadata)
        return [];
    var metadata = file.GetMetadataReader();
    var names = metadata.AssemblyReferences.Select(handle => metadata.GetAssemblyReference(handle).Name);
    return [.. names.Select(name => $"{metadata.GetString(name)}.dll")];
}
