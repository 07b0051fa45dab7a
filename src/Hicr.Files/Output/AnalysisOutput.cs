using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.Sensitivity;
using Hicr.Files.Figures;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>A finished analysis and the files that present it, wherever its items were computed.</summary>
internal sealed record AnalysisOutput(ReportContent Content, IReadOnlyList<OutputFile> Files)
{
    public AnalysisResult Result => Content.Result;

    /// <param name="dataset">The table that was analysed.</param>
    /// <param name="settings">The sweep's.</param>
    /// <param name="outcome">What the sweep found.</param>
    /// <param name="taus">The ties between the risks that the sensitivity analysis assumes.</param>
    /// <param name="cores">They change no file.</param>
    /// <param name="command">It is shown in the report and nowhere else.</param>
    public static AnalysisOutput Build(
        Dataset dataset,
        FitSettings settings,
        SweepOutcome outcome,
        IReadOnlyList<double> taus,
        Cores cores,
        string? command
    )
    {
        var cohort = dataset.Cohort;
        var analysis = ResultBuilder.Build(cohort, dataset.Summary, settings, outcome);
        var (classical, cox) = ClassicalResult.Fit(cohort, settings.Ties, cores, dataset.Summary.Columns);
        var result = analysis.Result.With(classical);
        result = result with { Warnings = [.. dataset.Warnings, .. result.Warnings] };
        var groupings = dataset.By.Count > 0 ? dataset.By : DefaultGrouping.Choose(cohort, result);
        var curves = CohortCurves.Compute(analysis.Fitted, cohort, groupings, cores);
        var sensitivity = CohortSensitivity.Compute(analysis.Fitted, cohort, groupings, curves, taus, cores);
        var accounts = BothAccounts.Compute(analysis, cohort, curves.Everybody, cores);
        var effects = ShapeEffects.Compute(analysis.Fitted, cohort, result.Data);
        var report = new ReportContent(
            result,
            dataset,
            curves,
            sensitivity,
            accounts,
            effects,
            analysis.ClassProbabilities,
            command
        );

        // result.json comes last, so that whoever sees it finds the rest.
        OutputFile[] files =
        [
            new("grid.csv", stream => ResultTables.WriteGrid(stream, result)),
            new("shaped.csv", stream => ResultTables.WriteShaped(stream, result)),
            new(ShapeTables.FileName, stream => ShapeTables.WriteCsv(stream, effects)),
            new(BothAccounts.FileName, accounts.WriteCsv),
            new("coefficients.csv", stream => ResultTables.WriteCoefficients(stream, result)),
            new("classical.csv", stream => ClassicalTable.Write(stream, classical, result.Data)),
            new("curves.csv", stream => CurveTables.WriteGroups(stream, result.Data, curves, cox)),
            new(SensitivityTable.FileName, stream => SensitivityTable.Write(stream, result.Data, sensitivity)),
            new("classes.csv", stream => ClassTable.Write(stream, dataset, analysis.ClassProbabilities)),
            .. ReportPage.Files(report, cores),
            new(ResultJson.FileName, stream => ResultJson.Write(stream, result)),
        ];
        return new AnalysisOutput(report, files);
    }

    /// <summary>
    /// Writes the folder. Of an earlier run's figures and evidence, it keeps what belongs to this fit.
    /// </summary>
    public void Write(string folder, RunRecord run)
    {
        var runFile = new OutputFile(RunJson.FileName, stream => RunJson.Write(stream, run));
        OutputFolder.Write(folder, [runFile, .. Files]);
        FigureFile.RemoveOthers(folder, Files);
        EvidenceOutput.Restore(folder, Result);
    }
}
