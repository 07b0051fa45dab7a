using System.Data.Common;
using System.Text.Json;
using Google.Protobuf;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Migrations;

/// <summary>
/// Takes a pool's database from format 1 to format 2. The tables stay as they are. A finished job gets its outcome,
/// where format 1 had only its items' results, and a job's fingerprint no longer depends on the version.
/// </summary>
internal static class Format1Migration
{
    /// <summary>Migrates every job, in the caller's transaction.</summary>
    public static async Task RunAsync(Sql sql)
    {
        var jobs = await sql.ListAsync($"SELECT id, group_name, state FROM jobs ORDER BY submitted DESC, id", row =>
            (Id: row.GetString(0), Group: row.GetString(1), State: row.GetString(2))
        );
        foreach (var job in jobs)
        {
            try
            {
                var details = await PartStore.ReadAsync(sql, job.Id, PartStore.Details, Proto.JobDetails.Parser);
                if (job.State == JobState.Finished)
                    await AddOutcomeAsync(sql, job.Id, details);
                await RenewFingerprintAsync(sql, job.Id, job.Group, details);
            }
            catch (Exception error) when (error is not (DbException or OutOfMemoryException))
            {
                // A damaged job must not keep the pool from starting. Its data stay as they are, and its note says why.
                var reason = $"It could not be migrated from format 1. {error.Message}";
                await sql.ExecuteAsync($"UPDATE jobs SET reason = {reason} WHERE id = {job.Id}");
            }
        }
    }

    private static async Task AddOutcomeAsync(Sql sql, string job, Proto.JobDetails details)
    {
        var results = await PartStore.ReadAsync(sql, job, PartStore.Results, Proto.JobResults.Parser);
        var bytesBefore = results.CalculateSize();
        var risks = JsonElement.Parse(details.SummaryJson.Span).GetProperty("risks").GetArrayLength();
        results.Outcome = new Format1Outcomes(results.Results, risks).Read(details.Description);

        var body = results.ToByteArray();
        await sql.ExecuteAsync($"DELETE FROM chunks WHERE job = {job} AND part = {PartStore.Results}");
        await PartStore.InsertAsync(sql, job, PartStore.Results, body);
        await sql.ExecuteAsync($"UPDATE jobs SET bytes = bytes + {body.Length - bytesBefore} WHERE id = {job}");
    }

    /// <summary>Gives a job the fingerprint that submitting it again would have, so that it is found.</summary>
    private static async Task RenewFingerprintAsync(Sql sql, string job, string group, Proto.JobDetails details)
    {
        if (details.Description.Sweep is { } sweep)
            sweep.Format1KeepsRivals = false;
        var fingerprint = CheckedSubmission.FingerprintOf(details.ToByteArray());

        // A sweep with rivals and one without are now the same job. The newer comes first, and gets the fingerprint.
        var taken = await sql.NumberAsync(
            $"SELECT COUNT(*) FROM jobs WHERE group_name = {group} AND fingerprint = {fingerprint}"
        );
        if (taken == 0)
            await sql.ExecuteAsync($"UPDATE jobs SET fingerprint = {fingerprint} WHERE id = {job}");
    }
}
