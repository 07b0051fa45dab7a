using Google.Protobuf;
using Hicr.Cli.Display;
using Hicr.Cli.Local;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Files.Input;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Messages.Pool;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Cli.Client;

/// <summary>A finished job as a pool keeps it.</summary>
/// <param name="Outcome">What it found.</param>
/// <param name="Results">Its items' results, on which a wider analysis can build.</param>
/// <param name="Record">The whole message, which also says how it ran.</param>
internal sealed record StoredResults(PlanOutcome Outcome, IReadOnlyList<ItemResult> Results, Proto.JobResults Record);

/// <summary>What was uploaded, which lacks the identifiers.</summary>
/// <param name="Dataset">The rows and columns used.</param>
/// <param name="Job">What is computed from them.</param>
/// <param name="ScoredTimes">A cross-validation's --times, as first submitted; empty if the pool has none.</param>
internal sealed record StoredUpload(Dataset Dataset, JobDescription Job, IReadOnlyList<double> ScoredTimes);

/// <summary>The life of a job of any kind, as a client sees it. Each step is safe to repeat.</summary>
internal static class PoolJobs
{
    // A short job should not wait long for the next look, nor a long one be asked about too often.
    private const int FirstPauseMs = 100;
    private const int PauseStepMs = 20;
    private const int LongestPauseMs = 500;

    /// <summary>An id or a name as part of a route. Dots would survive escaping, and lead to another route.</summary>
    public static string Segment(string name)
    {
        if (name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'))
            return name;
        throw new InputException(
            "The id of a job or a token, and the name of a group, have only lower-case letters, digits and hyphens."
        );
    }

    public static string Route(string id) => $"/jobs/{Segment(id)}";

    /// <summary>Packs an upload, once the pool has accepted the token and the version. No row is sent yet.</summary>
    public static async Task<byte[]> PrepareAsync(
        this PoolClient pool,
        string name,
        Dataset dataset,
        JobDescription job,
        IReadOnlyList<double> scoredTimes,
        CancellationToken cancellation
    )
    {
        var welcome = await pool.GetAsync<Welcome>("/welcome", cancellation);
        if (welcome.Compatibility != Compatibility.Current)
        {
            throw new InputException(
                $"The pool runs hicr {welcome.Compatibility}, and this is hicr {Compatibility.Current}. "
                    + "Install the pool's version."
            );
        }

        // The numbers alone are checked first, because Protocol Buffers cannot even measure a message of 2 GB.
        RequireRoom((long)sizeof(double) * dataset.Cohort.Rows * (dataset.Cohort.Z.Length + 1), welcome.MaxUploadMb);
        var upload = Upload.Pack(name, dataset, job, scoredTimes).ToByteArray();
        RequireRoom(upload.Length, welcome.MaxUploadMb);
        return upload;
    }

    /// <returns>The job's id.</returns>
    public static async Task<string> SubmitAsync(this PoolClient pool, byte[] upload, CancellationToken cancellation)
    {
        var job = await pool.SendAsync<JobView>(HttpMethod.Post, "/jobs", upload, cancellation);
        return job.Id;
    }

    /// <summary>Shows a job's progress, and returns once it has finished.</summary>
    /// <exception cref="InputException">Its data or settings cannot be analysed, or it has been deleted.</exception>
    /// <exception cref="AnalysisFailedException">It has failed, or has been cancelled.</exception>
    public static async Task FollowAsync(
        this PoolClient pool,
        string id,
        Terminal terminal,
        bool isQuiet,
        CancellationToken cancellation
    )
    {
        using var follower = new JobFollower(terminal, isQuiet);
        for (var pause = FirstPauseMs; ; pause = Math.Min(pause + PauseStepMs, LongestPauseMs))
        {
            var job = await pool.GetAsync<JobView>(Route(id), cancellation);
            if (HasFinished(job))
                return;
            follower.Show(job);
            await Task.Delay(pause, cancellation);
        }
    }

    /// <summary>What a finished job found.</summary>
    public static Task<StoredResults> ResultsAsync(this PoolClient pool, string id, CancellationToken cancellation) =>
        ExplainDamageAsync(id, async () =>
        {
            var record = await pool.PartAsync(id, PartStore.Results, Proto.JobResults.Parser, cancellation);
            if (record.Outcome is null)
                throw new InvalidDataException($"It has no outcome, and hicr jobs show {id} may say why.");
            return new StoredResults(record.Outcome.FromProto(), record.ReusableResults(), record);
        });

    public static Task<StoredUpload> UploadAsync(this PoolClient pool, string id, CancellationToken cancellation) =>
        ExplainDamageAsync(id, async () =>
        {
            var cohort = await pool.PartAsync(id, PartStore.Cohort, Proto.Cohort.Parser, cancellation);
            var details = await pool.DetailsAsync(id, cancellation);
            var (dataset, job) = Upload.Unpack(cohort, details);
            return new StoredUpload(dataset, job, details.ScoredTimes);
        });

    /// <summary>What was uploaded besides the cohort.</summary>
    public static Task<Proto.JobDetails> DetailsAsync(
        this PoolClient pool,
        string id,
        CancellationToken cancellation
    ) => ExplainDamageAsync(id, () => pool.PartAsync(id, PartStore.Details, Proto.JobDetails.Parser, cancellation));

    private static void RequireRoom(long bytes, int limitMb)
    {
        if (bytes > limitMb * 1_000_000L)
        {
            throw new InputException(
                $"The cohort is larger than this pool's limit of {limitMb} MB. Use fewer covariates, or ask its admin."
            );
        }
    }

    private static bool HasFinished(JobView job) =>
        job.State switch
        {
            JobState.Refused => throw new InputException(job.Reason),
            JobState.Failed => throw new AnalysisFailedException($"The job {job.Id} has failed. {job.Reason}"),
            JobState.Cancelled => throw new AnalysisFailedException(
                $"The job {job.Id} has been cancelled. Submitting it again goes on where it stopped."
            ),
            _ => job.State == JobState.Finished,
        };

    private static async Task<T> PartAsync<T>(
        this PoolClient pool,
        string id,
        string part,
        MessageParser<T> parser,
        CancellationToken cancellation
    )
        where T : IMessage<T>
    {
        var stored = await pool.SendAsync(HttpMethod.Get, $"{Route(id)}/parts/{part}", null, cancellation);
        return parser.ParseFrom(JournalFormat.Unwrap(stored));
    }

    private static async Task<T> ExplainDamageAsync<T>(string id, Func<Task<T>> read)
    {
        try
        {
            return await read();
        }
        catch (Exception error) when (error is InvalidDataException or InvalidProtocolBufferException)
        {
            throw new AnalysisFailedException($"Cannot read what the pool has stored of the job {id}. {error.Message}");
        }
    }
}
