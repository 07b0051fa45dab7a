using System.Data.Common;
using System.Net;
using System.Security.Cryptography;
using Google.Protobuf;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Messages.Mapping;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Uploads;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Storage;

/// <summary>The jobs. Any seed adds, cancels and deletes them here, and the coordinator follows.</summary>
internal sealed class JobStore(PoolDatabase database)
{
    private const int IdLength = 12;

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <summary>
    /// Stores a job, and gives its id. If the group has the same one already, that is the job, and it is taken up
    /// again if it was cancelled or failed.
    /// </summary>
    /// <param name="groupName">Whose job it is.</param>
    /// <param name="job">What to run.</param>
    /// <param name="submitter">The name of the token. A job keeps the name that it was first submitted under.</param>
    /// <exception cref="RefusalException">The group is at one of its limits.</exception>
    public Task<string> SubmitAsync(string groupName, CheckedSubmission job, string submitter = "") =>
        database.WriteAsync(sql => SubmitAsync(sql, groupName, job, submitter));

    /// <summary>The jobs, oldest first, that match each of the values that is not empty.</summary>
    public Task<List<StoredJob>> ListAsync(string group = "", string state = "")
    {
        FormattableString query = $"""
            SELECT id, group_name, name, state, reason, submitted, ended, items, bytes, submitted_by FROM jobs
            WHERE ({group} = '' OR group_name = {group}) AND ({state} = '' OR state = {state}) ORDER BY submitted, id
            """;
        return database.ReadAsync(sql => sql.ListAsync(query, Read));
    }

    public async Task<StoredJob?> FindAsync(string id)
    {
        FormattableString query = $"""
            SELECT id, group_name, name, state, reason, submitted, ended, items, bytes, submitted_by FROM jobs
            WHERE id = {id}
            """;
        var jobs = await database.ReadAsync(sql => sql.ListAsync(query, Read));
        return jobs.SingleOrDefault();
    }

    /// <summary>Null if the job has been deleted.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or comes from a newer version.</exception>
    public async Task<JobDescription?> DescriptionAsync(string id)
    {
        var descriptions = await database.ReadAsync(sql =>
            sql.ListAsync($"SELECT description FROM jobs WHERE id = {id}", row => row.GetFieldValue<byte[]>(0))
        );
        if (descriptions is not [var stored])
            return null;
        return Proto.JobDescription.Parser.ParseFrom(JournalFormat.Unwrap(stored)).FromProto();
    }

    /// <summary>
    /// The results of the group's last finished job on the same cohort and item settings, so that a wider grid only
    /// adds to them.
    /// </summary>
    public async Task<IReadOnlyList<ItemResult>> InheritanceAsync(string id)
    {
        // The two jobs' cohorts are equally large, so the difference in bytes is the size of the results.
        FormattableString query = $"""
            SELECT earlier.id FROM jobs own
            JOIN jobs earlier ON earlier.group_name = own.group_name AND earlier.context = own.context
            WHERE own.id = {id} AND earlier.state = {JobState.Finished}
              AND earlier.bytes - own.bytes < {JournalRules.OfPool.MostBytes}
            ORDER BY earlier.ended DESC LIMIT 1
            """;
        if (await database.ReadAsync(sql => sql.ListAsync(query, row => row.GetString(0))) is not [var earlier])
            return [];

        try
        {
            var stored = await database.ReadAsync(sql =>
                PartStore.ReadAsync(sql, earlier, PartStore.Results, Proto.JobResults.Parser)
            );
            return stored.ReusableResults();
        }
        catch (InvalidDataException)
        {
            // What cannot be read is computed again.
            return [];
        }
    }

    /// <summary>Ends a running job without results, and keeps its journal. False if it was not running.</summary>
    /// <param name="id">The job.</param>
    /// <param name="state">Cancelled, failed or refused.</param>
    /// <param name="reason">What its group is told.</param>
    /// <param name="items">How many items are known to be done.</param>
    public async Task<bool> EndAsync(string id, string state, string reason, int items = 0)
    {
        // PostgreSQL can store no NUL, and a reason may quote a name that has one.
        FormattableString update = $"""
            UPDATE jobs SET state = {state}, reason = {reason.Replace('\0', ' ')}, ended = {Now}, items = {items}
            WHERE id = {id} AND state = {JobState.Running}
            """;
        return await database.WriteAsync(sql => sql.ExecuteAsync(update)) > 0;
    }

    /// <summary>Puts a running job's outcome and results in the place of its journal.</summary>
    public Task FinishAsync(string id, Proto.JobResults results) =>
        database.WriteAsync(sql => FinishAsync(sql, id, results));

    public async Task DeleteAsync(string id)
    {
        await database.WriteAsync(sql => sql.ExecuteAsync($"DELETE FROM jobs WHERE id = {id}"));
        await database.ScrubAsync();
    }

    private static async Task<string> SubmitAsync(Sql sql, string groupName, CheckedSubmission job, string submitter)
    {
        var group = await GroupStore.LockAsync(sql, groupName);
        var twins = await sql.ListAsync(
            $"SELECT id, state FROM jobs WHERE group_name = {group.Name} AND fingerprint = {job.Fingerprint}",
            row => (Id: row.GetString(0), State: row.GetString(1))
        );
        if (twins is not [var twin])
        {
            await RequireRoomToRunAsync(sql, group);
            await RequireRoomToStoreAsync(sql, group, job.Bytes);
            return await InsertAsync(sql, group, job, submitter);
        }

        if (twin.State is not (JobState.Running or JobState.Finished))
        {
            await RequireRoomToRunAsync(sql, group);
            await sql.ExecuteAsync(
                $"UPDATE jobs SET state = {JobState.Running}, reason = '', ended = NULL WHERE id = {twin.Id}"
            );
        }
        return twin.Id;
    }

    private static async Task RequireRoomToRunAsync(Sql sql, Group group)
    {
        var unfinished = await sql.NumberAsync(
            $"SELECT COUNT(*) FROM jobs WHERE group_name = {group.Name} AND state = {JobState.Running}"
        );
        if (group.MaxJobs > 0 && unfinished >= group.MaxJobs)
        {
            throw new RefusalException(
                HttpStatusCode.Conflict,
                $"The group is at its limit of {group.MaxJobs} unfinished jobs. Wait for one, or cancel one."
            );
        }
    }

    private static async Task RequireRoomToStoreAsync(Sql sql, Group group, long bytes)
    {
        var stored = await sql.NumberAsync($"SELECT COALESCE(SUM(bytes), 0) FROM jobs WHERE group_name = {group.Name}");
        if (group.MaxStorageMb > 0 && stored + bytes > group.MaxStorageMb * 1_000_000L)
        {
            throw new RefusalException(
                HttpStatusCode.Conflict,
                $"The group would store over {group.MaxStorageMb} MB. Make room with hicr jobs delete."
            );
        }
    }

    private static async Task<string> InsertAsync(Sql sql, Group group, CheckedSubmission job, string submitter)
    {
        var id = RandomNumberGenerator.GetHexString(IdLength, lowercase: true);
        var context = Convert.ToHexStringLower(SHA256.HashData(job.Description.Context.ToProto().ToByteArray()));
        var description = JournalFormat.Wrap(job.Description.ToProto().ToByteArray());
        await sql.ExecuteAsync(
            $"""
            INSERT INTO jobs VALUES (
              {id}, {group.Name}, {job.Fingerprint}, {context}, {job.Description.CohortHash}, {description},
              {job.Name}, {JobState.Running}, '', {Now}, NULL, 0, {job.Bytes}, {submitter})
            """
        );
        await sql.ExecuteAsync($"INSERT INTO open_journals VALUES ({Aggregator.PersistenceIdOf(id)}, {id})");
        await PartStore.InsertAsync(sql, id, PartStore.Cohort, job.Cohort);
        await PartStore.InsertAsync(sql, id, PartStore.Details, job.Details);
        return id;
    }

    /// <summary>False if the job was not running, as when it has just been cancelled.</summary>
    private static async Task<bool> FinishAsync(Sql sql, string id, Proto.JobResults results)
    {
        var body = results.ToByteArray();
        var changed = await sql.ExecuteAsync(
            $"""
            UPDATE jobs
            SET state = {JobState.Finished}, ended = {Now}, items = {results.Progress.ItemsDone},
              bytes = bytes + {body.Length}
            WHERE id = {id} AND state = {JobState.Running}
            """
        );
        if (changed == 0)
            return false;

        await PartStore.InsertAsync(sql, id, PartStore.Results, body);

        // The journal's rows go with this one.
        await sql.ExecuteAsync($"DELETE FROM open_journals WHERE job = {id}");
        return true;
    }

    private static StoredJob Read(DbDataReader row) =>
        new(
            Id: row.GetString(0),
            Group: row.GetString(1),
            Name: row.GetString(2),
            State: row.GetString(3),
            Reason: row.GetString(4),
            Submitted: DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(5)),
            Ended: row.IsDBNull(6) ? null : DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(6)),
            Items: row.GetInt32(7),
            Bytes: row.GetInt64(8),
            SubmittedBy: row.GetString(9)
        );
}
