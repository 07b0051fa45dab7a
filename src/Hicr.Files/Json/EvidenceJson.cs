using System.Text.Json.Serialization;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Validation;

namespace Hicr.Files.Json;

/// <summary>The serialisers of bootstrap.json and validation.json.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(BootstrapResult))]
[JsonSerializable(typeof(ValidationResult))]
internal sealed partial class EvidenceJson : JsonSerializerContext
{
    public static EvidenceJson Types => field ??= new(JsonFormat.Options());
}
