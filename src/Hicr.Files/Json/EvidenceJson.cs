using System.Text.Json.Serialization;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.Shapes;

namespace Hicr.Files.Json;

/// <summary>The serialisers of bootstrap.json and validation.json.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(BootstrapResult))]
[JsonSerializable(typeof(ValidationResult))]
internal sealed partial class EvidenceJson : JsonSerializerContext
{
    public static EvidenceJson Types => field ??= CreateTypes();

    private static EvidenceJson CreateTypes()
    {
        var options = JsonFormat.Options();
        options.Converters.Add(JsonFormat.Named<ShapeKind>());
        return new EvidenceJson(options);
    }
}
