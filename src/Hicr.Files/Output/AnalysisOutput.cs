using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Curves;
using Hicr.Files.Figures;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>A finished analysis and the files that present it, wherever its items were computed.</summary>
internal sealed record AnalysisOutput(AnalysisResult Result, IReadOnlyList<OutputFile> Files)
{
    /// <summary>The cores, by default all, change no file. The command is shown in the report and nowhere else.</summary>
    public static AnalysisOutput Build(
        Dataset dataset,
        FitSettings settings,
        IReadOnlyDictionary<string, ItemResult> results,
        Cores? cores = null,
        string? command = null
    )
    {
        cores ??= new Cores(Environment.ProcessorCount);
        var analysis = ResultBuilder.Build(dataset.Cohort, dataset.Summary, settings, results);
        var (classical, cox) = ClassicalResult.Fit(dataset.Cohort, settings.Ties, cores);
        var result = analysis.Result.With(classical);
        var curves = CohortCurves.Compute(
            analysis.Fitted,
            dataset.Cohort,
            dataset.By.Count > 0 ? dataset.By : DefaultGrouping.Choose(dataset.Cohort, result),
            cores
        );
        return new AnalysisOutput(
            result,
            [
                new("grid.csv", stream => ResultTables.WriteGrid(stream, result)),
                new("coefficients.csv", stream => ResultTables.WriteCoefficients(stream, result)),
                new("classical.csv", stream => ClassicalTable.Write(stream, classical)),
                new("curves.csv", stream => CurveTables.WriteGroups(stream, result.Data, curves, cox)),
                new("classes.csv", stream => ClassTable.Write(stream, dataset, analysis.ClassProbabilities)),
                .. ReportPage.Files(
                    new ReportContent(result, dataset, curves, analysis.ClassProbabilities, command),
                    cores
                ),
                new(ResultJson.FileName, stream => ResultJson.Write(stream, result)),
            ]
        );
    }

    /// <summary>Writes the folder. result.json comes last, so that whoever sees it finds the rest.</summary>
    public void Write(string folder, RunRecord run)
    {
        OutputFolder.Write(folder, [new(RunJson.FileName, stream => RunJson.Write(stream, run)), .. Files]);
        FigureFile.RemoveOthers(folder, Files);
        EvidenceOutput.Restore(folder, Result);
    }
}
