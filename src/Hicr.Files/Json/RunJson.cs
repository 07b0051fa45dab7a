using System.Text.Json.Serialization;

namespace Hicr.Files.Json;

/// <summary>
/// What varies between runs of the same analysis. Evaluations and computed items count this run only.
/// </summary>
internal sealed record RunRecord(
    string Version,
    DateTimeOffset Started,
    DateTimeOffset Finished,
    IReadOnlyList<string> Machines,
    int Threads,
    long Evaluations,
    int ItemsComputed,
    int ItemsResumed
)
{
    public double Seconds => Math.Round((Finished - Started).TotalSeconds, 3);
}

/// <summary>Writes run.json.</summary>
internal static partial class RunJson
{
    public const string FileName = "run.json";

    public static void Write(Stream stream, RunRecord run) =>
        JsonFormat.Write(stream, run, new RunContext(JsonFormat.Options()).RunRecord);

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(RunRecord))]
    private sealed partial class RunContext : JsonSerializerContext;
}
