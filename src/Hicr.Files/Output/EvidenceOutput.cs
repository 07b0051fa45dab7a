using System.Text.Json.Serialization.Metadata;
using Hicr.Engine;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>The files and report sections that bootstrap and validate add to a fit's folder.</summary>
internal static class EvidenceOutput
{
    private const string BootstrapFile = "bootstrap.json";
    private const string OutdatedEnding = ".outdated";

    public static void Write(string folder, AnalysisResult result, BootstrapResult bootstrap)
    {
        var report = ReportPage.WithSection(folder, BootstrapSection.Write(result, bootstrap));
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
        var report = ReportPage.WithSection(folder, ValidationSection.Write(result, validation));
        var csv = new OutputFile($"{name}.csv", stream => WritePredictions(stream, people, predictions, times));
        var json = JsonFile($"{name}.json", validation, EvidenceJson.Types.ValidationResult);
        OutputFolder.Write(folder, [.. report, csv, json]);
    }

    /// <summary>
    /// After a fit has rewritten the report: puts back the sections that still belong to its result, and sets the
    /// files of the others aside.
    /// </summary>
    public static void Restore(string folder, AnalysisResult result)
    {
        RestoreBootstrap(folder, result);
        RestoreValidation(folder, result, ValidationSection.Name(isExternal: false));
        RestoreValidation(folder, result, ValidationSection.Name(isExternal: true));
    }

    private static void RestoreBootstrap(string folder, AnalysisResult result)
    {
        var path = Path.Combine(folder, BootstrapFile);
        if (ReadIfOurs(path, EvidenceJson.Types.BootstrapResult, "a bootstrap") is not { } bootstrap)
            return;

        if (bootstrap.ResultDigest == ResultJson.Digest(result))
            AddSection(folder, BootstrapSection.Write(result, bootstrap));
        else
            SetAside(path);
    }

    private static void RestoreValidation(string folder, AnalysisResult result, string name)
    {
        var path = Path.Combine(folder, $"{name}.json");
        if (ReadIfOurs(path, EvidenceJson.Types.ValidationResult, "a validation") is not { } validation)
            return;

        if (validation.ResultDigest == ResultJson.Digest(result))
            AddSection(folder, ValidationSection.Write(result, validation));
        else
            SetAside(path, Path.ChangeExtension(path, "csv"));
    }

    private static void AddSection(string folder, Html section) =>
        OutputFolder.Write(folder, ReportPage.WithSection(folder, section));

    private static void SetAside(params string[] paths)
    {
        foreach (var path in paths.Where(File.Exists))
            File.Move(path, path + OutdatedEnding, overwrite: true);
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
