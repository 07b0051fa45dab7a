using System.Net;
using Google.Protobuf;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Files.Input;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Presenting;

/// <summary>
/// Reads what the database has of a fit. It blocks, so that hundreds of megabytes are decoded on the calling thread,
/// which must be one of the <see cref="GroupWorkers"/>.
/// </summary>
internal sealed class StoredFit(PoolDatabase database, string id, SweepJob job)
{
    private const string ResultsManifest = "e.results";
    private const int EventsPerQuery = 50;

    public SweepJob Job => job;

    public static RefusalException Deleted() => new(HttpStatusCode.NotFound, "The job has just been deleted.");

    /// <exception cref="RefusalException">The job is not a fit, or has been deleted.</exception>
    public static async Task<StoredFit> OpenAsync(PoolDatabase database, string id) =>
        await new JobStore(database).DescriptionAsync(id) switch
        {
            SweepJob sweep => new StoredFit(database, id, sweep),
            null => throw Deleted(),
            _ => throw new RefusalException(
                HttpStatusCode.Conflict,
                "This job is a bootstrap or a validation, which adds to the folder of a fit and has no grid or report "
                    + $"of its own. Get its results with hicr jobs fetch {id} --out DIR, where DIR is that folder."
            ),
        };

    public Dataset ReadDataset()
    {
        var cohort = ReadPart(PartStore.Cohort, Proto.Cohort.Parser);
        var details = ReadPart(PartStore.Details, Proto.JobDetails.Parser);
        return Upload.Unpack(cohort, details).Dataset;
    }

    /// <summary>What a finished fit found, and the record of how it ran, less its items' results.</summary>
    public (SweepOutcome Outcome, Proto.JobResults Record) ReadOutcome()
    {
        var record = ReadPart(PartStore.Results, Proto.JobResults.Parser);
        record.Results.Clear();
        if (record.Outcome?.FromProto() is not SweepOutcome outcome)
            throw new InvalidDataException("It has no outcome.");
        return (outcome, record);
    }

    /// <summary>The results of an earlier job that this one builds on. Its own journal does not repeat them.</summary>
    public IReadOnlyList<ItemResult> ReadInheritance() => Wait(new JobStore(database).InheritanceAsync(id));

    /// <summary>The journal's next few batches of results. There are none once it has been read to its end.</summary>
    public List<(long Sequence, IReadOnlyList<ItemResult> Results)> ReadJournal(long after)
    {
        FormattableString query = $"""
            SELECT sequence_number, message FROM journal
            WHERE persistence_id = {Aggregator.PersistenceIdOf(id)} AND sequence_number > {after}
              AND manifest = {ResultsManifest}
            ORDER BY sequence_number LIMIT {EventsPerQuery}
            """;
        var rows = Wait(
            database.ReadAsync(sql =>
                sql.ListAsync(query, row => (Sequence: row.GetInt64(0), Message: row.GetFieldValue<byte[]>(1)))
            )
        );
        return rows.ConvertAll(row => (row.Sequence, Decode(row.Message)));
    }

    private static IReadOnlyList<ItemResult> Decode(byte[] message)
    {
        var recorded = Proto.ResultsRecorded.Parser.ParseFrom(JournalFormat.Unwrap(message));
        return [.. recorded.Results.Select(result => result.FromProto())];
    }

    private static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private T ReadPart<T>(string part, MessageParser<T> parser)
        where T : IMessage<T>
    {
        using var stored = new MemoryStream();
        if (!Wait(new PartStore(database).CopyAsync(id, part, stored)))
            throw Deleted();
        return parser.ParseFrom(JournalFormat.Unwrap(stored.ToArray()));
    }
}
