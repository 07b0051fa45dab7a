using Google.Protobuf;
using Hicr.Cli.Display;
using Hicr.Cli.Local;
using Hicr.Engine;
using Hicr.Files.Input;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Cli.Client;

/// <summary>The life of a job of any kind, as a client sees it. Each step is safe to repeat.</summary>
internal static class PoolJobs
{
    /// <summary>The dots of a path would survive escaping, and lead to another route.</summary>
    public static string Segment(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
            ? name
            : throw new InputException(
                "The id of a job or a token, and the name of a group, have only lower-case letters, digits and hyphens."
            );

    public static string Route(string id) => $"/jobs/{Segment(id)}";

    /// <summary>Packs an upload, once the pool has accepted the token and the version. No row is sent yet.</summary>
    public static async Task<byte[]> PrepareAsync(
        this PoolClient pool,
        string name,
        Dataset dataset,
        JobDescription job,
        CancellationToken cancellation
    )
    {
        var welcome = await pool.GetAsync<Welcome>("/welcome", cancellation);
        if (welcome.Compatibility != Compatibility.Current)
            throw new InputException(
                $"The pool runs hicr {welcome.Compatibility}, and this is hicr {Compatibility.Current}. Install the pool's version."
            );

        // Protocol Buffers cannot even measure a message of 2 GB.
        var (limit, least) = (
            welcome.MaxUploadMb * 1_000_000L,
            8L * dataset.Cohort.Rows * (dataset.Cohort.Z.Length + 1)
        );
        return least <= limit && Upload.Pack(name, dataset, job).ToByteArray() is var upload && upload.Length <= limit
            ? upload
            : throw new InputException(
                $"The cohort is larger than this pool's limit of {welcome.MaxUploadMb} MB. Use fewer covariates, or ask its admin."
            );
    }

    /// <returns>The job's id.</returns>
    public static async Task<string> SubmitAsync(this PoolClient pool, byte[] upload, CancellationToken cancellation) =>
        (await pool.SendAsync<JobView>(HttpMethod.Post, "/jobs", upload, cancellation)).Id;

    /// <summary>Shows a job's progress, and returns once it has finished.</summary>
    /// <exception cref="InputException">The job's data or settings cannot be analysed, or it has been deleted.</exception>
    /// <exception cref="AnalysisFailedException">It has failed, or has been cancelled.</exception>
    public static async Task FollowAsync(
        this PoolClient pool,
        string id,
        Terminal terminal,
        bool isQuiet,
        CancellationToken cancellation
    )
    {
        var progress = new ProgressLine(terminal, isQuiet, TimeProvider.System);
        var (obstacle, looks, computed) = ("", 0, 0.0);
        try
        {
            for (var pause = 100; ; pause = Math.Min(pause + 20, 500))
            {
                var job = await pool.GetAsync<JobView>(Route(id), cancellation);
                if (HasFinished(job))
                    return;

                // A passing wait is not worth a line. After a long one, and after a failover, the time left is estimated afresh.
                (obstacle, looks) = (job.Reason, job.Reason == obstacle ? looks + 1 : 1);
                var isNews = obstacle != "" && looks == 10;
                if (isNews || job.Progress?.CostComputed < computed)
                {
                    progress.Dispose();
                    progress = new ProgressLine(terminal, isQuiet, TimeProvider.System);
                }

                computed = job.Progress?.CostComputed ?? computed;
                if (isNews && !isQuiet)
                    terminal.Notice($"The job waits: {obstacle}.");
                if (job is { State: JobState.Running, Progress: { } news })
                    progress.Report(news);
                await Task.Delay(pause, cancellation);
            }
        }
        finally
        {
            progress.Dispose();
        }
    }

    public static Task<Proto.JobResults> ResultsAsync(
        this PoolClient pool,
        string id,
        CancellationToken cancellation
    ) => ReadAsync(id, () => pool.PartAsync(id, PartStore.Results, Proto.JobResults.Parser, cancellation));

    /// <summary>What was uploaded, which lacks the identifiers.</summary>
    public static Task<(Dataset Dataset, JobDescription Job)> UploadAsync(
        this PoolClient pool,
        string id,
        CancellationToken cancellation
    ) =>
        ReadAsync(id, async () =>
            Upload.Unpack(
                await pool.PartAsync(id, PartStore.Cohort, Proto.Cohort.Parser, cancellation),
                await pool.PartAsync(id, PartStore.Details, Proto.JobDetails.Parser, cancellation)
            )
        );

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
        where T : IMessage<T> =>
        parser.ParseFrom(
            JournalFormat.Unwrap(await pool.SendAsync(HttpMethod.Get, $"{Route(id)}/parts/{part}", null, cancellation))
        );

    private static async Task<T> ReadAsync<T>(string id, Func<Task<T>> read)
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
