using System.Text.RegularExpressions;

namespace Hicr.Engine.Tests;

/// <summary>
/// Holds the engine to its floors, as docs/architecture.md draws them. The sources are read rather than the assembly,
/// because the compiler copies a constant and leaves no trace of where it came from.
/// </summary>
public sealed partial class FloorTests
{
    private const string Library = "Library";
    private static readonly string[] Floors = ["", "Numerics", "Frame", "Models", "Inference", "Analyses", Library];

    // The project file copies them beside the tests.
    private static readonly string Sources = Path.Combine(AppContext.BaseDirectory, "EngineSources");
    private static readonly string[] Files = Directory.GetFiles(Sources, "*.cs", SearchOption.AllDirectories);

    /// <summary>For each folder, such as Frame.Cohorts, the others that it uses.</summary>
    private static readonly Dictionary<string, HashSet<string>> Uses = FindUses();

    [Fact]
    public void Every_file_is_on_a_floor_and_has_its_folders_namespace()
    {
        Assert.Equal(Floors.Order(), Uses.Keys.Select(FloorOf).Distinct().Order());
        foreach (var file in Files)
        {
            // The library's types are public, and a user imports one namespace for them.
            var folder = FolderOf(file);
            var isPublicNamespace = folder is "" or Library;
            var expected = isPublicNamespace ? "Hicr.Engine" : $"Hicr.Engine.{folder}";
            Assert.Contains($"namespace {expected};", File.ReadAllText(file));

            // A file directly on a floor would be visible to that floor's folders without a using.
            Assert.True(isPublicNamespace || folder.Count('.') == 1, $"{file} must be in a folder of its floor.");
        }
    }

    [Fact]
    public void No_folder_uses_a_floor_above_its_own()
    {
        Assert.Contains("Frame.Cohorts", Uses["Analyses.Planning"]);
        foreach (var (folder, used) in Uses)
        {
            foreach (var other in used)
                Assert.True(Height(other) <= Height(folder), $"{folder} uses {other}, which is above it.");
        }
    }

    [Fact]
    public void The_folders_form_no_circle()
    {
        // Taking away the folders that use none of the rest, again and again, leaves just the circles and their users.
        var left = Uses.Keys.ToHashSet();
        while (left.FirstOrDefault(folder => !Uses[folder].Overlaps(left)) is { } free)
            left.Remove(free);
        Assert.Empty(left);
    }

    private static Dictionary<string, HashSet<string>> FindUses()
    {
        var uses = Files.Select(FolderOf).Distinct().ToDictionary(folder => folder, _ => new HashSet<string>());
        var libraryTypes = Files.Where(file => FolderOf(file) == Library).Select(Path.GetFileNameWithoutExtension);
        var libraryName = new Regex($@"\b({string.Join('|', libraryTypes)})\b");
        foreach (var file in Files)
        {
            var folder = FolderOf(file);
            var code = CommentOrText().Replace(File.ReadAllText(file), "");
            uses[folder]
                .UnionWith(uses.Keys.Where(other => other.Contains('.') && Regex.IsMatch(code, $@"\b{other}\b")));
            if (libraryName.IsMatch(code))
                uses[folder].Add(Library);
            uses[folder].Remove(folder);
        }
        return uses;
    }

    private static string FolderOf(string file) =>
        Path.GetDirectoryName(Path.GetRelativePath(Sources, file))!.Replace(Path.DirectorySeparatorChar, '.');

    private static string FloorOf(string folder) => folder.Split('.')[0];

    private static int Height(string folder) => Array.IndexOf(Floors, FloorOf(folder));

    [GeneratedRegex("//.*|\"[^\"\n{]*\"")]
    private static partial Regex CommentOrText();
}
