using System.Text.Json.Serialization;
using Hicr.Engine.Inference.Sensitivity;
using Hicr.Files.Report;

namespace Hicr.Files.Json;

/// <summary>Reads and writes the file in which a folder remembers how its report was drawn.</summary>
internal static partial class ReportOptionsJson
{
    public const string FileName = "report-options.json";

    private static readonly OptionsContext Types = CreateTypes();

    public static void Write(Stream stream, ReportOptions options) =>
        JsonFormat.Write(stream, options, Types.ReportOptions);

    /// <summary>Null if the folder has none, as one of a version before 0.5 does not.</summary>
    public static ReportOptions? Read(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
            return null;
        var options = JsonFormat.Read(path, Types.ReportOptions, "a report's options");
        return options with { Taus = CohortSensitivity.CheckTaus(options.Taus) };
    }

    private static OptionsContext CreateTypes()
    {
        var options = JsonFormat.Options();
        options.Converters.Add(JsonFormat.Named<ReportFormat>());
        return new OptionsContext(options);
    }

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(ReportOptions))]
    private sealed partial class OptionsContext : JsonSerializerContext;
}
