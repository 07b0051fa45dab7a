using System.Data.Common;
using System.Net;
using System.Security.Cryptography;
using Google.Protobuf;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Messages.Mapping;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Uploads;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Storage;

/// <summary>The jobs. Any seed adds, cancels and deletes them here, and the coordinator follows.</summary>
internal sealed class JobStore(PoolDatabase database)
{
    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <summary>Stores a job. If the group has the same one already, that is the job, and it is taken up again if it was cancelled or failed.</summary>
    public Task<string> SubmitAsync(string groupName, CheckedSubmission job) =>
        database.WriteAsync(async sql =>
        {
            var group = await GroupStore.LockAsync(sql, groupName);
            var (id, state) = (
                await sql.ListAsync(
                    $"SELECT id, state FROM jobs WHERE group_name = {group.Name} AND fingerprint = {job.Fingerprint}",
                    row => (row.GetString(0), row.GetString(1))
                )
            ).SingleOrDefault();
            if (state is JobState.Running or JobState.Finished)
                return id;
            var unfinished = await sql.NumberAsync(
                $"SELECT COUNT(*) FROM jobs WHERE group_name = {group.Name} AND state = {JobState.Running}"
            );
            if (group.MaxJobs > 0 && unfinished >= group.MaxJobs)
                throw new RefusalException(
                    HttpStatusCode.Conflict,
                    $"The group is at its limit of {group.MaxJobs} unfinished jobs. Wait for one, or cancel one."
                );
            if (id is not null)
            {
                await sql.ExecuteAsync(
                    $"UPDATE jobs SET state = {JobState.Running}, reason = '', ended = NULL WHERE id = {id}"
                );
                return id;
            }

            var bytes = (long)job.Cohort.Length + job.Details.Length;
            if (
                group.MaxStorageMb > 0
                && bytes
                    + await sql.NumberAsync($"SELECT COALESCE(SUM(bytes), 0) FROM jobs WHERE group_name = {group.Name}")
                    > group.MaxStorageMb * 1_000_000L
            )
                throw new RefusalException(
                    HttpStatusCode.Conflict,
                    $"The group would store over {group.MaxStorageMb} MB. Make room with hicr jobs delete."
                );

            id = RandomNumberGenerator.GetHexString(12, lowercase: true);
            var context = Convert.ToHexStringLower(SHA256.HashData(job.Description.Context.ToProto().ToByteArray()));
            await sql.ExecuteAsync(
                $"""
                INSERT INTO jobs VALUES (
                    {id}, {group.Name}, {job.Fingerprint}, {context}, {job.Description.CohortHash},
                    {JournalFormat.Wrap(
                    job.Description.ToProto().ToByteArray()
                )}, {job.Name}, {JobState.Running}, '', {Now}, NULL, 0, {bytes})
                """
            );
            await sql.ExecuteAsync($"INSERT INTO open_journals VALUES ({Aggregator.PersistenceIdOf(id)}, {id})");
            await PartStore.InsertAsync(sql, id, PartStore.Cohort, job.Cohort);
            await PartStore.InsertAsync(sql, id, PartStore.Details, job.Details);
            return id;
        });

    /// <summary>The jobs, oldest first, that match each of the values that is not empty.</summary>
    public Task<List<StoredJob>> ListAsync(string group = "", string state = "") =>
        database.ReadAsync(sql =>
            sql.ListAsync(
                $"""
                SELECT id, group_name, name, state, reason, submitted, ended, items, bytes FROM jobs
                WHERE ({group} = '' OR group_name = {group}) AND ({state} = '' OR state = {state}) ORDER BY submitted, id
                """,
                Read
            )
        );

    public async Task<StoredJob?> FindAsync(string id) =>
        (
            await database.ReadAsync(sql =>
                sql.ListAsync(
                    $"SELECT id, group_name, name, state, reason, submitted, ended, items, bytes FROM jobs WHERE id = {id}",
                    Read
                )
            )
        ).SingleOrDefault();

    /// <summary>Null if the job has been deleted.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or comes from a newer version.</exception>
    public async Task<JobDescription?> DescriptionAsync(string id) =>
        await database.ReadAsync(sql =>
            sql.ListAsync($"SELECT description FROM jobs WHERE id = {id}", row => row.GetFieldValue<byte[]>(0))
        )
            is [var stored]
            ? Proto.JobDescription.Parser.ParseFrom(JournalFormat.Unwrap(stored)).FromProto()
            : null;

    /// <summary>The results of the same group's last finished job on the same cohort and item settings, so that a wider grid only adds to them.</summary>
    public async Task<IReadOnlyList<ItemResult>> InheritanceAsync(string id)
    {
        using var stored = new MemoryStream();
        var earlier = await database.ReadAsync(sql =>
            sql.ListAsync(
                $"""
                SELECT earlier.id FROM jobs own JOIN jobs earlier ON earlier.group_name = own.group_name AND earlier.context = own.context
                WHERE own.id = {id} AND earlier.state = {JobState.Finished} AND earlier.bytes - own.bytes < {JournalRules.OfPool.MostBytes}
                ORDER BY earlier.ended DESC LIMIT 1
                """,
                row => row.GetString(0)
            )
        );
        try
        {
            return earlier is [var job] && await new PartStore(database).CopyAsync(job, PartStore.Results, stored)
                ?
                [
                    .. Proto
                        .JobResults.Parser.ParseFrom(JournalFormat.Unwrap(stored.ToArray()))
                        .Results.Select(result => result.FromProto()),
                ]
                : [];
        }
        catch (Exception error) when (error is InvalidDataException or InvalidProtocolBufferException)
        {
            // What cannot be read is computed again.
            return [];
        }
    }

    /// <summary>Ends a running job without results, and keeps its journal. False if it was not running.</summary>
    public async Task<bool> EndAsync(string id, string state, string reason) =>
        await database.WriteAsync(sql =>
            sql.ExecuteAsync(
                $"UPDATE jobs SET state = {state}, reason = {Plain(reason)}, ended = {Now} WHERE id = {id} AND state = {JobState.Running}"
            )
        ) > 0;

    /// <summary>Puts a running job's results in the place of its journal.</summary>
    public Task FinishAsync(string id, Proto.JobResults results) =>
        database.WriteAsync(async sql =>
        {
            var body = results.ToByteArray();
            if (
                await sql.ExecuteAsync(
                    $"""
                    UPDATE jobs SET state = {JobState.Finished}, ended = {Now}, items = {results.Progress.ItemsDone}, bytes = bytes + {body.Length}
                    WHERE id = {id} AND state = {JobState.Running}
                    """
                ) == 0
            )
                return 0;
            await PartStore.InsertAsync(sql, id, PartStore.Results, body);
            return await sql.ExecuteAsync($"DELETE FROM open_journals WHERE job = {id}");
        });

    public async Task DeleteAsync(string id)
    {
        await database.WriteAsync(sql => sql.ExecuteAsync($"DELETE FROM jobs WHERE id = {id}"));
        await database.ScrubAsync();
    }

    /// <summary>PostgreSQL can store no NUL, and a reason may quote a name that has one.</summary>
    private static string Plain(string text) => text.Replace('\0', ' ');

    private static StoredJob Read(DbDataReader row) =>
        new(
            row.GetString(0),
            row.GetString(1),
            row.GetString(2),
            row.GetString(3),
            row.GetString(4),
            DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(5)),
            row.IsDBNull(6) ? null : DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(6)),
            row.GetInt32(7),
            row.GetInt64(8)
        );
}
