using Hicr.Engine;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Validation;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>The files and report sections that bootstrap and validate add to a fit's folder.</summary>
internal static class EvidenceOutput
{
    private const string Bootstrap = "bootstrap",
        Outdated = ".outdated";

    public static void Write(string folder, AnalysisResult result, BootstrapResult bootstrap) =>
        OutputFolder.Write(
            folder,
            [
                .. ReportPage.WithSection(folder, BootstrapSection.Write(result, bootstrap)),
                new($"{Bootstrap}.json", stream =>
                    JsonFormat.Write(stream, bootstrap, EvidenceJson.Types.BootstrapResult)
                ),
            ]
        );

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
        OutputFolder.Write(
            folder,
            [
                .. ReportPage.WithSection(folder, ValidationSection.Write(result, validation)),
                new($"{name}.csv", stream => WritePredictions(stream, people, predictions, times)),
                new($"{name}.json", stream =>
                    JsonFormat.Write(stream, validation, EvidenceJson.Types.ValidationResult)
                ),
            ]
        );
    }

    /// <summary>After a fit has rewritten the report: puts back the sections that still belong to its result, and sets the other files aside.</summary>
    public static void Restore(string folder, AnalysisResult result)
    {
        foreach (var name in (string[])[Bootstrap, ValidationSection.Name(false), ValidationSection.Name(true)])
        {
            var path = Path.Combine(folder, $"{name}.json");
            if (!File.Exists(path) || Read(path, name, result) is not var (digest, section))
                continue;
            if (digest == ResultJson.Digest(result))
            {
                OutputFolder.Write(folder, ReportPage.WithSection(folder, section()));
                continue;
            }

            foreach (
                var file in new[] { path, Path.ChangeExtension(path, "csv") }
                    .Take(name == Bootstrap ? 1 : 2)
                    .Where(File.Exists)
            )
                File.Move(file, file + Outdated, overwrite: true);
        }
    }

    private static (string Digest, Func<Html> Section)? Read(string path, string name, AnalysisResult result)
    {
        try
        {
            if (name == Bootstrap)
            {
                var bootstrap = JsonFormat.Read(path, EvidenceJson.Types.BootstrapResult, "a bootstrap");
                return (bootstrap.ResultDigest, () => BootstrapSection.Write(result, bootstrap));
            }

            var validation = JsonFormat.Read(path, EvidenceJson.Types.ValidationResult, "a validation");
            return (validation.ResultDigest, () => ValidationSection.Write(result, validation));
        }
        catch (InputException)
        {
            // The user's own file of that name.
            return null;
        }
    }

    private static void WritePredictions(Stream stream, Dataset people, Predictions predictions, double[] times)
    {
        using var csv = new CsvWriter(stream);
        csv.Header("row", "risk", "time", "model", "cox");
        foreach (var (person, row) in people.RowNumbers.Index())
        {
            for (var i = 0; i < people.Cohort.Risks.Count * times.Length; i++)
            {
                var (r, t) = Math.DivRem(i, times.Length);
                csv.Number(row)
                    .Text(people.Cohort.Risks[r])
                    .Number(times[t])
                    .Number(predictions.Chosen[r][t][person])
                    .Number(predictions.Cox?[r][t][person])
                    .EndRow();
            }
        }
    }
}
