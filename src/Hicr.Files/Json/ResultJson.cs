using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Files.Json;

/// <summary>Reads and writes result.json.</summary>
internal static partial class ResultJson
{
    public const string FileName = "result.json";

    private const string Description = "a result of hicr";

    private static readonly ResultContext Types = CreateTypes();

    /// <summary>
    /// Builds the serialiser, which otherwise delays the first reading or writing by a tenth of a second.
    /// </summary>
    public static void Prepare() => JsonSerializer.Deserialize("null"u8, Types.AnalysisResult);

    public static void Write(Stream stream, AnalysisResult result) =>
        JsonFormat.Write(stream, result, Types.AnalysisResult);

    /// <summary>What docs/result.schema.json must hold.</summary>
    public static JsonNode Schema()
    {
        var options = new JsonSchemaExporterOptions { TreatNullObliviousAsNonNullable = true };
        var schema = Types.AnalysisResult.GetJsonSchemaAsNode(options).AsObject();
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", $"{FileName} of hicr, formats 1 to {AnalysisResult.CurrentFormat}");
        return schema;
    }

    /// <summary>SHA-256 of the winner and its cohort, by which other files say which fit they belong to.</summary>
    public static string Digest(AnalysisResult result)
    {
        var place = result.Best.PlaceInGrid();
        var description = Encoding.UTF8.GetBytes($"{result.CohortHash}/{place}/{result.Settings.Ties}");
        var parameters = MemoryMarshal.AsBytes(result.Best.Point.AsSpan());
        return Convert.ToHexStringLower(SHA256.HashData([.. description, .. parameters]));
    }

    /// <summary>Reads the result in a folder, or the file itself if that is what the path names.</summary>
    public static AnalysisResult Read(string folder)
    {
        var path = File.Exists(folder) ? folder : Path.Combine(folder, FileName);
        if (!File.Exists(path))
            throw new InputException($"There is no {FileName} in '{folder}'. Name the folder that hicr fit wrote.");

        // The format is read by itself first, since the rest of a newer one might look merely broken.
        var format = JsonFormat.Read(path, Types.Header, Description).Format;
        if (format > AnalysisResult.CurrentFormat)
        {
            throw new InputException(
                $"'{path}' has format {format}, from a newer hicr; "
                    + $"this one reads up to format {AnalysisResult.CurrentFormat}. Update hicr."
            );
        }

        return JsonFormat.Read(path, Types.AnalysisResult, Description);
    }

    private static ResultContext CreateTypes()
    {
        var options = JsonFormat.Options();
        options.Converters.Add(JsonFormat.Named<Baseline>());
        options.Converters.Add(JsonFormat.Named<Optimizer>());
        options.Converters.Add(JsonFormat.Named<ErrorMethod>());
        options.Converters.Add(JsonFormat.Named<Criterion>());
        options.Converters.Add(JsonFormat.Named<Ties>());
        options.Converters.Add(JsonFormat.Named<NoEstimate>());
        options.Converters.Add(JsonFormat.Named<Prior>());
        options.Converters.Add(JsonFormat.Named<ShapeKind>());
        options.Converters.Add(JsonFormat.Named<ClassEvidence>());
        options.Converters.Add(JsonFormat.Named<StopReason>());
        return new ResultContext(options);
    }

    /// <summary>The one property that result.json has in every format.</summary>
    private sealed record Header(int Format);

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(AnalysisResult))]
    [JsonSerializable(typeof(Header))]
    private sealed partial class ResultContext : JsonSerializerContext;
}
