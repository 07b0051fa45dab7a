using System.Text.Json;
using System.Text.Json.Serialization;
using Google.Protobuf;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Messages;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Uploads;

/// <summary>All that leaves a user's machine: the rows and columns used, and neither identifiers nor notices, which may quote a cell.</summary>
internal static partial class Upload
{
    private static readonly SummaryContext Types = new(JsonFormat.Options());

    public static Proto.Submission Pack(string name, Dataset dataset, JobDescription job) =>
        new()
        {
            Compatibility = Compatibility.Current,
            Name = name,
            Cohort = dataset.Cohort.ToProto(),
            Details = new()
            {
                Description = job.ToProto(),
                SummaryJson = UnsafeByteOperations.UnsafeWrap(
                    JsonSerializer.SerializeToUtf8Bytes(dataset.Summary, Types.DataSummary)
                ),
                RowNumbers = { dataset.RowNumbers },
                By =
                {
                    dataset.By.Select(by => new Proto.Grouping
                    {
                        Column = by.Column,
                        Labels = { by.Labels },
                        Group = { by.Group },
                    }),
                },
            },
        };

    /// <exception cref="InvalidDataException">The parts do not fit together.</exception>
    public static (Dataset Dataset, JobDescription Job) Unpack(Proto.Cohort? columns, Proto.JobDetails? details)
    {
        if (columns is null || details?.Description is null)
            throw new InvalidDataException("It lacks its cohort or its description.");
        var job = details.Description.FromProto();
        var cohort = columns.FromProto(job.CohortHash);
        var summary = ReadSummary(details.SummaryJson.Span);
        int[] rows = [.. details.RowNumbers];
        Require(
            summary.RowsUsed == cohort.Rows
                && summary.Risks.SequenceEqual(cohort.Risks)
                && summary.Events.SequenceEqual(cohort.Events)
                && summary.Covariates.SequenceEqual(cohort.Covariates),
            "summary"
        );
        Require(
            rows.Length == cohort.Rows
                && rows.Index().All(row => row.Item > (row.Index == 0 ? 0 : rows[row.Index - 1]))
                && rows[^1] <= summary.RowsRead,
            "row numbers"
        );
        Require(
            details.By.All(by =>
                by.Group.Count == cohort.Rows && by.Group.All(group => group >= -1 && group < by.Labels.Count)
            ),
            "groups"
        );
        return (
            new Dataset(cohort, summary, rows)
            {
                By = [.. details.By.Select(by => new Grouping(by.Column, [.. by.Labels], [.. by.Group]))],
            },
            job
        );
    }

    private static DataSummary ReadSummary(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, Types.DataSummary) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InvalidDataException("Its summary cannot be read.", error);
        }
    }

    private static void Require(bool holds, string part)
    {
        if (!holds)
            throw new InvalidDataException($"Its cohort does not agree with its {part}.");
    }

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(DataSummary))]
    private sealed partial class SummaryContext : JsonSerializerContext;
}
