using System.Text.Json;
using System.Text.Json.Serialization;
using Google.Protobuf;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Uploads;

/// <summary>
/// All that leaves a user's machine: the rows and columns used, and the warnings about them. Identifiers stay, and so
/// do the notices that cite a cell.
/// </summary>
internal static partial class Upload
{
    private static readonly SummaryContext Types = new(JsonFormat.Options());

    public static Proto.Submission Pack(
        string name,
        Dataset dataset,
        JobDescription job,
        IEnumerable<double>? scoredTimes = null
    )
    {
        var summary = JsonSerializer.SerializeToUtf8Bytes(dataset.Summary, Types.DataSummary);
        var details = new Proto.JobDetails
        {
            Description = job.ToProto(),
            SummaryJson = UnsafeByteOperations.UnsafeWrap(summary),
            RowNumbers = { dataset.RowNumbers },
            ListedRows = { dataset.ListedRows ?? [] },
            ScoredTimes = { scoredTimes ?? [] },
            By = { dataset.By.Select(PackGrouping) },
            Warnings =
            {
                dataset.Warnings.Select(warning => new Proto.InputWarning
                {
                    Code = warning.Code,
                    Message = warning.Message,
                }),
            },
        };
        return new Proto.Submission
        {
            Compatibility = Compatibility.Current,
            Name = name,
            Cohort = dataset.Cohort.ToProto(),
            Details = details,
        };
    }

    /// <exception cref="InvalidDataException">The parts do not fit together.</exception>
    public static (Dataset Dataset, JobDescription Job) Unpack(Proto.Cohort? columns, Proto.JobDetails? details)
    {
        if (columns is null || details?.Description is null)
            throw new InvalidDataException("It lacks its cohort or its description.");

        var job = details.Description.FromProto();
        var cohort = columns.FromProto(job.CohortHash);
        var summary = ReadSummary(details.SummaryJson.Span);
        int[] rowNumbers = [.. details.RowNumbers];
        Grouping[] groupings = [.. details.By.Select(by => new Grouping(by.Column, [.. by.Labels], [.. by.Group]))];

        Require(Describes(summary, cohort), "summary");
        int[]? listed = details.ListedRows.Count == 0 ? null : [.. details.ListedRows];
        var tableRows = summary.Imputations?.TableRows ?? summary.RowsRead;
        Require(rowNumbers.Length == cohort.Rows && RiseWithin(rowNumbers, tableRows), "row numbers");
        Require(listed is null || (RiseWithin(listed, tableRows) && !rowNumbers.Except(listed).Any()), "listed rows");
        Require(groupings.All(grouping => Fits(grouping, cohort)), "groups");
        Warning[] warnings = [.. details.Warnings.Select(warning => new Warning(warning.Code, warning.Message))];
        return (
            new Dataset(cohort, summary, rowNumbers)
            {
                ListedRows = listed,
                By = groupings,
                Warnings = warnings,
            },
            job
        );
    }

    private static Proto.Grouping PackGrouping(Grouping grouping) =>
        new()
        {
            Column = grouping.Column,
            Labels = { grouping.Labels },
            Group = { grouping.Group },
        };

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

    private static bool Describes(DataSummary summary, Cohort cohort) =>
        summary.PeopleUsed == cohort.People
        && (summary.Strata?.Levels.Count ?? 1) == cohort.StratumCount
        && (summary.Imputations?.Count ?? 1) == cohort.Imputations.Count
        && summary.Risks.SequenceEqual(cohort.Risks)
        && summary.Events.SequenceEqual(cohort.Events)
        && summary.Covariates.SequenceEqual(cohort.Covariates);

    /// <summary>Whether the numbers rise, from 1 or more up to at most the last row.</summary>
    private static bool RiseWithin(int[] rowNumbers, int lastRow)
    {
        var previous = 0;
        foreach (var number in rowNumbers)
        {
            if (number <= previous)
                return false;
            previous = number;
        }
        return previous <= lastRow;
    }

    // Group −1 is a missing value.
    private static bool Fits(Grouping grouping, Cohort cohort) =>
        grouping.Group.Length == cohort.Imputations.Count * cohort.Rows
        && grouping.Group.All(group => group >= -1 && group < grouping.Labels.Count);

    private static void Require(bool holds, string part)
    {
        if (!holds)
            throw new InvalidDataException($"Its cohort does not agree with its {part}.");
    }

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(DataSummary))]
    private sealed partial class SummaryContext : JsonSerializerContext;
}
