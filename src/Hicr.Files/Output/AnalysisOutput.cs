using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.Sensitivity;
using Hicr.Files.Figures;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>A finished analysis and the files that present it, wherever its items were computed.</summary>
/// <param name="Content">What the report is made from.</param>
/// <param name="Sections">The report's own sections.</param>
/// <param name="DataFiles">The files that are not the report's.</param>
internal sealed record AnalysisOutput(ReportContent Content, Html[] Sections, IReadOnlyList<OutputFile> DataFiles)
{
    public AnalysisResult Result => Content.Result;

    /// <summary>The folder of a fit that has no bootstrap or validation.</summary>
    public IReadOnlyList<OutputFile> Files => FilesWith(Sections);

    /// <param name="dataset">The table that was analysed.</param>
    /// <param name="settings">The sweep's.</param>
    /// <param name="outcome">What the sweep found.</param>
    /// <param name="options">How to present it.</param>
    /// <param name="cores">They change no file.</param>
    public static AnalysisOutput Build(
        Dataset dataset,
        FitSettings settings,
        SweepOutcome outcome,
        ReportOptions options,
        Cores cores
    )
    {
        var cohort = dataset.Cohort;
        var analysis = ResultBuilder.Build(cohort, dataset.Summary, settings, outcome);
        var (classical, cox) = ClassicalResult.Fit(cohort, settings.Ties, cores, dataset.Summary.Columns);
        var result = analysis.Result.With(classical);
        result = result with { Warnings = [.. dataset.Warnings, .. result.Warnings] };
        var content = Describe(analysis with { Result = result }, dataset, options, cores);

        // result.json comes last, so that whoever sees it finds the rest.
        OutputFile[] files =
        [
            new("grid.csv", stream => ResultTables.WriteGrid(stream, result)),
            new("shaped.csv", stream => ResultTables.WriteShaped(stream, result)),
            new(ShapeTables.FileName, stream => ShapeTables.WriteCsv(stream, content.Effects)),
            new(AccountsTable.FileName, stream => AccountsTable.Write(stream, content.Accounts)),
            new("coefficients.csv", stream => ResultTables.WriteCoefficients(stream, result)),
            new(CovarianceTable.FileName, stream => CovarianceTable.Write(stream, analysis.Fitted, cohort)),
            new("classical.csv", stream => ClassicalTable.Write(stream, classical, result.Data)),
            .. GroupFiles(content, cox),
            new("classes.csv", stream => ClassTable.Write(stream, dataset, analysis.ClassProbabilities)),
            new(ResultJson.FileName, stream => ResultJson.Write(stream, result)),
        ];
        return new AnalysisOutput(content, ReportPage.Sections(content, cores), files);
    }

    /// <summary>The report of a folder's fit, and the tables that follow its groups. No model is searched.</summary>
    public static AnalysisOutput Redraw(
        string folder,
        AnalysisResult result,
        Dataset dataset,
        ReportOptions options,
        Cores cores
    )
    {
        var cohort = dataset.Cohort;
        var fitted = StoredModel.RestoreOn(cohort, result, cores.Cancellation);
        var content = Describe(
            new Analysis(result, fitted, fitted.ClassProbabilities(cohort)),
            dataset,
            options,
            cores
        );
        content = content with { Accounts = AccountsTable.WithRival(content.Accounts, result, folder) };

        // curves.csv has Cox's base hazard, which the result does not hold.
        var (_, cox) = ClassicalResult.Fit(cohort, result.Settings.Ties, cores, result.Data.Columns);
        return new AnalysisOutput(content, ReportPage.Sections(content, cores), GroupFiles(content, cox));
    }

    /// <summary>
    /// Writes the folder. Of an earlier run's figures and evidence, it keeps what belongs to this fit.
    /// </summary>
    public void Write(string folder, params IEnumerable<OutputFile> further)
    {
        var (evidence, outdated) = EvidenceOutput.Find(folder, Content);
        var files = FilesWith([.. Sections[..^1], .. evidence, Sections[^1]]);
        var earlierFormats = EarlierFormats(folder);
        OutputFolder.Write(folder, [.. further, .. files]);

        FigureFile.RemoveOthers(folder, files, earlierFormats);
        if (earlierFormats.Except(Content.Options.Formats).Contains(ReportFormat.Docx))
            outdated.Add(WordDocument.FileName);
        OutputFolder.SetAside(folder, outdated);
    }

    /// <summary>Null unless PDF or PNG figures are wanted, and their font lacks some letter.</summary>
    public string? FontWarning()
    {
        if (!Content.Options.Formats.Any(format => format is ReportFormat.Pdf or ReportFormat.Png))
            return null;

        var figures = Sections.SelectMany(section => section.Figures);
        string[] letters =
        [
            .. figures.SelectMany(FigureFile.UnprintableLetters).Distinct().Select(letter => $"{letter}"),
        ];
        return letters.Length == 0
            ? null
            : $"warning: The font of the PDF and PNG figures lacks {Wording.Quotes(letters)}. "
                + "Use the SVG files, or give other words with --label.";
    }

    private static ReportContent Describe(Analysis analysis, Dataset dataset, ReportOptions options, Cores cores)
    {
        var (result, fitted, classProbabilities) = analysis;
        var cohort = dataset.Cohort;
        var groupings = dataset.By.Count > 0 ? dataset.By : DefaultGrouping.Choose(cohort, result);
        var curves = CohortCurves.Compute(fitted, cohort, groupings, cores);
        var sensitivity = CohortSensitivity.Compute(fitted, cohort, groupings, curves, options.Taus, cores);
        var accounts = BothAccounts.Compute(analysis, cohort, curves.Everybody, cores);
        var effects = ShapeEffects.Compute(fitted, cohort, result.Data);
        return new ReportContent(result, dataset, curves, sensitivity, accounts, effects, classProbabilities, options);
    }

    private static OutputFile[] GroupFiles(ReportContent content, CoxFit[] cox) =>
        [
            new("curves.csv", stream => CurveTables.WriteGroups(stream, content.Data, content.Curves, cox)),
            new(SensitivityTable.FileName, stream => SensitivityTable.Write(stream, content.Data, content.Sensitivity)),
        ];

    /// <summary>A damaged file of options must not cost a finished fit its output.</summary>
    private static IReadOnlyList<ReportFormat> EarlierFormats(string folder)
    {
        try
        {
            return ReportOptionsJson.Read(folder)?.Formats ?? [];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private List<OutputFile> FilesWith(Html[] sections)
    {
        List<OutputFile> files = [.. ReportPage.Files(Content, sections)];
        if (Content.Options.Formats.Contains(ReportFormat.Docx))
            files.Add(new(WordDocument.FileName, stream => WordDocument.Write(stream, Content, sections)));
        files.Add(new(ReportOptionsJson.FileName, stream => ReportOptionsJson.Write(stream, Content.Options)));
        return [.. files, .. DataFiles];
    }
}
