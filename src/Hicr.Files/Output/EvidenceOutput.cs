using System.Text.Json.Serialization.Metadata;
using Hicr.Engine;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Files.Figures;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>The files and report sections that bootstrap and validate add to a fit's folder.</summary>
internal static class EvidenceOutput
{
    private const string BootstrapFile = "bootstrap.json";

    public static void Write(string folder, AnalysisResult result, BootstrapResult bootstrap, Cohort cohort)
    {
        var options = ReportOptionsJson.Read(folder) ?? ReportOptions.Default;
        var labels = new Labels(result.Data, options);
        var axis = new TimeAxis(result.Data, labels, CohortCurves.Observe(cohort, Population.Everybody));
        var report = ReportPage.WithSection(folder, BootstrapSection.Write(bootstrap, labels, axis), options.Formats);
        var json = JsonFile(BootstrapFile, bootstrap, EvidenceJson.Types.BootstrapResult);
        OutputFolder.Write(folder, [.. report, json]);
    }

    public static void Write(
        string folder,
        AnalysisResult result,
        ValidationResult validation,
        Dataset people,
        Predictions predictions,
        double[] times
    )
    {
        var name = ValidationSection.Name(isExternal: validation.Folds is null);
        var options = ReportOptionsJson.Read(folder) ?? ReportOptions.Default;
        var section = ValidationSection.Write(result, validation, new Labels(result.Data, options));
        var report = ReportPage.WithSection(folder, section, options.Formats);
        var csv = new OutputFile($"{name}.csv", stream => WritePredictions(stream, people, predictions, times));
        var json = JsonFile($"{name}.json", validation, EvidenceJson.Types.ValidationResult);
        OutputFolder.Write(folder, [.. report, csv, json]);
    }

    /// <summary>The sections for the evidence in a folder that belongs to a fit, and the files of any other.</summary>
    public static (List<Html> Sections, List<string> Outdated) Find(string folder, ReportContent content)
    {
        var digest = ResultJson.Digest(content.Result);
        List<Html> sections = [];
        List<string> outdated = [];

        var bootstrap = ReadIfOurs(
            Path.Combine(folder, BootstrapFile),
            EvidenceJson.Types.BootstrapResult,
            "a bootstrap"
        );
        if (bootstrap?.ResultDigest == digest)
            sections.Add(BootstrapSection.Write(bootstrap, content.Labels, content.TimeAxis));
        else if (bootstrap is not null)
            outdated.Add(BootstrapFile);

        foreach (
            var name in (string[])[ValidationSection.Name(isExternal: false), ValidationSection.Name(isExternal: true)]
        )
        {
            var path = Path.Combine(folder, $"{name}.json");
            var validation = ReadIfOurs(path, EvidenceJson.Types.ValidationResult, "a validation");
            if (validation?.ResultDigest == digest)
                sections.Add(ValidationSection.Write(content.Result, validation, content.Labels));
            else if (validation is not null)
                outdated.AddRange($"{name}.json", $"{name}.csv");
        }

        return (sections, outdated);
    }

    /// <summary>Null if there is no such file, or if it is one of the user's own that has the same name.</summary>
    private static T? ReadIfOurs<T>(string path, JsonTypeInfo<T> type, string description)
        where T : class
    {
        try
        {
            return File.Exists(path) ? JsonFormat.Read(path, type, description) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static OutputFile JsonFile<T>(string name, T content, JsonTypeInfo<T> type) =>
        new(name, stream => JsonFormat.Write(stream, content, type));

    private static void WritePredictions(Stream stream, Dataset people, Predictions predictions, double[] times)
    {
        using var csv = new CsvWriter(stream);
        csv.Header("row", "risk", "time", "model", "cox");
        // A row that stands for several people comes once for each of them, and once in each imputation.
        var rowNumbers = Vectors.Pick(people.RowNumbers, people.Cohort.RowOfEachPerson());
        foreach (var (person, rowNumber) in people.Cohort.Stack(_ => rowNumbers).Index())
        {
            foreach (var (r, risk) in people.Cohort.Risks.Index())
            {
                for (var t = 0; t < times.Length; t++)
                {
                    csv.Number(rowNumber)
                        .Text(risk)
                        .Number(times[t])
                        .Number(predictions.Chosen[r][t][person])
                        .Number(predictions.Cox?[r][t][person])
                        .EndRow();
                }
            }
        }
    }
}
