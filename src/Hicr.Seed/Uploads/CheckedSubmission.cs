using System.Net;
using System.Security.Cryptography;
using System.Text;
using Google.Protobuf;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Uploads;

/// <summary>
/// An upload that is fit to run. It is written afresh, so the pool stores only what it has understood.
/// </summary>
internal sealed record CheckedSubmission(string Name, JobDescription Description, byte[] Cohort, byte[] Details)
{
    private const int LongestName = 80;

    /// <summary>Equal for submissions of the same job.</summary>
    public string Fingerprint { get; } = FingerprintOf(WithoutScoredTimes(Details));

    /// <summary>What it takes to store.</summary>
    public long Bytes => (long)Cohort.Length + Details.Length;

    /// <summary>
    /// The details hold the cohort's hash. The version is left out, so that a job is found after an upgrade.
    /// </summary>
    public static string FingerprintOf(byte[] details) => Convert.ToHexStringLower(SHA256.HashData(details));

    /// <param name="body">A Submission of upload.proto.</param>
    /// <param name="maxItems">The most items that a job may queue at its start.</param>
    /// <exception cref="RefusalException">It says what is wrong.</exception>
    public static CheckedSubmission Read(ReadOnlySpan<byte> body, int maxItems)
    {
        try
        {
            return Check(Proto.Submission.Parser.ParseFrom(body), maxItems);
        }
        catch (InputException error)
        {
            throw new RefusalException(HttpStatusCode.BadRequest, error.Message);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Protocol Buffers lets any part be absent, so a malformed upload can fail in any way.
            var reason = error is InvalidDataException ? error.Message : "It cannot be decoded.";
            throw new RefusalException(HttpStatusCode.BadRequest, $"The upload is not a job. {reason}");
        }
    }

    private static CheckedSubmission Check(Proto.Submission submission, int maxItems)
    {
        if (Compatibility.Refusal("client", submission.Compatibility) is { } refusal)
            throw new InputException(refusal);

        var (dataset, job) = Upload.Unpack(submission.Cohort, submission.Details);
        job.Check(dataset.Cohort);
        var items = new PlanCursor(job.CreatePlan(), []).PendingCount;
        if (items > maxItems)
        {
            throw new InputException(
                $"The job starts with {items} work items, and this pool's limit is {maxItems}. Ask for less."
            );
        }

        var printable = submission.Name.EnumerateRunes().Where(letter => !Rune.IsControl(letter));
        var name = string.Concat(printable.Take(LongestName));
        var scoredTimes = CheckScoredTimes([.. submission.Details.ScoredTimes], job, dataset.Cohort);
        var repacked = Upload.Pack(name, dataset, job, scoredTimes);
        return new CheckedSubmission(name, job, repacked.Cohort.ToByteArray(), repacked.Details.ToByteArray());
    }

    private static double[] CheckScoredTimes(double[] times, JobDescription job, Cohort cohort)
    {
        if (times.Length == 0)
            return [];
        if (job is not FoldJob)
            throw new InputException("Only a cross-validation has times at which it is scored.");
        return ValidationResult.CheckTimes(cohort, times);
    }

    /// <summary>Other times need no new work, and the jobs that earlier versions stored have none.</summary>
    private static byte[] WithoutScoredTimes(byte[] stored)
    {
        var details = Proto.JobDetails.Parser.ParseFrom(stored);
        details.ScoredTimes.Clear();
        return details.ToByteArray();
    }
}
