using Hicr.Engine;
using Hicr.Engine.Classical;
using Hicr.Engine.Planning;
using Hicr.Engine.Results;
using Hicr.Files.Input;
using Hicr.Files.Json;

namespace Hicr.Files.Output;

/// <summary>A finished analysis and the files that present it, wherever its items were computed.</summary>
internal sealed record AnalysisOutput(AnalysisResult Result, IReadOnlyList<OutputFile> Files)
{
    public static AnalysisOutput Build(Dataset dataset, FitSettings settings, IReadOnlyDictionary<string, ItemResult> results)
    {
        var analysis = ResultBuilder.Build(dataset.Cohort, dataset.Summary, settings, results);
        var result = analysis.Result.With(ClassicalResult.Of(dataset.Cohort, settings.Ties, Cores.One).Result);
        return new AnalysisOutput(result,
        [
            new("grid.csv", stream => ResultTables.WriteGrid(stream, result)),
            new("coefficients.csv", stream => ResultTables.WriteCoefficients(stream, result)),
            new("classes.csv", stream => ClassTable.Write(stream, dataset, analysis.ClassProbabilities)),
            new(ResultJson.FileName, stream => ResultJson.Write(stream, result)),
        ]);
    }

    /// <summary>Writes the folder. result.json comes last, so that whoever sees it finds the rest.</summary>
    public void Write(string folder, RunRecord run) =>
        OutputFolder.Write(folder, [new(RunJson.FileName, stream => RunJson.Write(stream, run)), .. Files]);
}
