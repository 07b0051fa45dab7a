using System.Text.Json;
using System.Text.Json.Serialization;
using Hicr.Engine.Frame.Simulation;

namespace Hicr.Files.Json;

/// <summary>Reads a user's design for the simulator.</summary>
internal static partial class DesignJson
{
    public static CohortDesign Read(string path)
    {
        var options = JsonFormat.Options();
        // A misspelt key would otherwise fall back to its default in silence.
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.AllowDuplicateProperties = false;
        options.ReadCommentHandling = JsonCommentHandling.Skip;
        options.AllowTrailingCommas = true;
        return JsonFormat.Read(path, new DesignContext(options).CohortDesign, "a design");
    }

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(CohortDesign))]
    private sealed partial class DesignContext : JsonSerializerContext;
}
