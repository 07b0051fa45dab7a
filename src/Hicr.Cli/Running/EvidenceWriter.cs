using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Validation;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Output;
using Hicr.Files.Report;

namespace Hicr.Cli.Running;

/// <summary>
/// Adds a bootstrap or a validation to its fit's folder and prints it, the same for their own commands and for hicr
/// jobs fetch.
/// </summary>
internal sealed class EvidenceWriter(JobSite site, AnalysisResult fit, CancellationToken cancellation)
{
    private readonly Cores cores = new(site.Threads, cancellation);

    /// <summary>Whether to print the JSON file in place of the tables.</summary>
    public bool AsJson { get; init; }

    public void PresentBootstrap(Dataset dataset, FinishedJob finished)
    {
        var outcome = (BootstrapOutcome)finished.Outcome;
        var bootstrap = BootstrapResult.Summarise(fit, ResultJson.Digest(fit), dataset.Cohort, outcome, cores);
        EvidenceOutput.Write(site.Folder, fit, bootstrap, dataset.Cohort);
        if (AsJson)
            JsonFormat.Write(site.Terminal.OutputStream, bootstrap, EvidenceJson.Types.BootstrapResult);
        else
            Print(EvidenceTables.Sentences(bootstrap), EvidenceTables.Tables(bootstrap, new Labels(fit.Data)));
        MentionFolder();
    }

    public void PresentFolds(Dataset dataset, FinishedJob finished, double[] times)
    {
        var outcome = (FoldOutcome)finished.Outcome;
        var predictions = Predictions.ByFolds(dataset.Cohort, fit.Settings, outcome, times, cores);
        PresentValidation(dataset, predictions, times, outcome.Folds.Count);
    }

    /// <summary>There are no folds if the people are another cohort.</summary>
    public void PresentValidation(Dataset people, Predictions predictions, double[] times, int? folds)
    {
        var validation = ValidationResult.Score(ResultJson.Digest(fit), people.Cohort, predictions, times, folds);
        EvidenceOutput.Write(site.Folder, fit, validation, people, predictions, times);
        if (AsJson)
            JsonFormat.Write(site.Terminal.OutputStream, validation, EvidenceJson.Types.ValidationResult);
        else
            Print(EvidenceTables.Sentences(validation), EvidenceTables.Tables(validation, new Labels(fit.Data)));
        MentionFolder();
    }

    private void Print(IEnumerable<string> sentences, IEnumerable<CaptionedTable> tables)
    {
        site.Terminal.Print(string.Join('\n', sentences) + "\n");
        TextTable.Print(site.Terminal, tables);
    }

    private void MentionFolder()
    {
        site.Mention($"The results are in '{site.Folder}'.");
        if (File.Exists(Path.Combine(site.Folder, WordDocument.FileName)))
            site.Mention($"{WordDocument.FileName} gains them when the report is next redrawn.");
    }
}
