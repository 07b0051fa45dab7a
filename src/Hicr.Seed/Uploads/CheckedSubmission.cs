using System.Net;
using System.Security.Cryptography;
using System.Text;
using Google.Protobuf;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Uploads;

/// <summary>An upload that is fit to run, written afresh so that nothing is stored which the pool has not understood.</summary>
internal sealed record CheckedSubmission(string Name, JobDescription Description, byte[] Cohort, byte[] Details)
{
    /// <summary>Equal for jobs that would give the same folder. The details hold the cohort's hash.</summary>
    public string Fingerprint =>
        Convert.ToHexStringLower(SHA256.HashData([.. Encoding.UTF8.GetBytes(Compatibility.OfResults), .. Details]));

    /// <param name="body">A Submission of upload.proto.</param>
    /// <param name="maxItems">The most items that a job may queue at its start.</param>
    /// <exception cref="RefusalException">It says what is wrong.</exception>
    public static CheckedSubmission Read(ReadOnlySpan<byte> body, int maxItems)
    {
        try
        {
            var submission = Proto.Submission.Parser.ParseFrom(body);
            if (Compatibility.Refusal("client", submission.Compatibility) is { } refusal)
                throw new InputException(refusal);
            var (dataset, job) = Upload.Unpack(submission.Cohort, submission.Details);
            job.Check(dataset.Cohort);
            if (new PlanCursor(job.CreatePlan(), []).Pending.Count() is var items && items > maxItems)
                throw new InputException(
                    $"The job starts with {items} work items, and this pool's limit is {maxItems}. Ask for less."
                );

            var own = Upload.Pack("", dataset, job);
            var name = string.Concat(
                submission.Name.EnumerateRunes().Where(letter => !Rune.IsControl(letter)).Take(80)
            );
            return new CheckedSubmission(name, job, own.Cohort.ToByteArray(), own.Details.ToByteArray());
        }
        catch (InputException error)
        {
            throw new RefusalException(HttpStatusCode.BadRequest, error.Message);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Protocol Buffers lets any part be absent, so a malformed upload can fail in any way.
            throw new RefusalException(
                HttpStatusCode.BadRequest,
                $"The upload is not a job. {(error is InvalidDataException ? error.Message : "It cannot be decoded.")}"
            );
        }
    }
}
