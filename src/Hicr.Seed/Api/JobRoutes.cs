using System.Net;
using System.Threading.RateLimiting;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages.Pool;
using Hicr.Seed.Presenting;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Hicr.Seed.Api;

/// <summary>The routes of jobs. A cohort is reached only through a job of one's own, and never by its hash.</summary>
internal sealed class JobRoutes(SeedOptions options, PoolDatabase database, CoordinatorLink link, Presenter presenter)
{
    private const string Binary = "application/octet-stream";
    private const long BytesPerMb = 1_000_000;
    private readonly JobStore jobs = new(database);

    public void Map(RouteGroupBuilder routes)
    {
        // An upload is checked in memory, at several times its size. So each takes a permit for every megabyte, and
        // those in hand may add up to one of the largest.
        var uploads = new ConcurrencyLimiter(
            new ConcurrencyLimiterOptions { PermitLimit = options.MaxUploadMb, QueueLimit = int.MaxValue }
        );
        routes.For(Access.Groups);
        routes
            .MapGet("", ListAsync)
            .For(Access.Groups | Access.Monitor)
            .WithSummary("The group's jobs, oldest first; for the admin, all.");
        routes
            .MapPost("", (HttpContext context, Caller caller) => SubmitAsync(context, caller, uploads))
            .Accepts<Stream>(Binary)
            .Refuses(HttpStatusCode.Conflict, "The group is at its limit of unfinished jobs or of storage.")
            .Refuses(HttpStatusCode.LengthRequired, "The upload does not state its length.")
            .WithSummary(
                "Stores a Submission of upload.proto. "
                    + "The same job again gives the first, and takes it up if it was cancelled or failed."
            );

        var job = routes.MapGroup("").Refuses(HttpStatusCode.NotFound, "The group has no such job.");
        job.MapGet("/{id}", ShowAsync).WithSummary("A job, with its progress or why it waits.");
        job.MapGet("/{id}/parts/{part}", DownloadAsync)
            .WithMetadata(new Download())
            .Produces<Stream>(contentType: Binary)
            .Refuses(HttpStatusCode.NotFound, "The job has no such part.")
            .WithSummary(
                "A job's cohort, details or results: a message of upload.proto in an Envelope of journal.proto."
            );
        job.MapPost("/{id}/cancel", CancelAsync).WithSummary("Stops a job, and keeps its finished items.");
        job.MapDelete("/{id}", DeleteAsync)
            .Refuses(HttpStatusCode.Conflict, "The job is deleted, but its bytes may still be in SQLite's log.")
            .WithSummary("Deletes a job with its cohort, journal and results.");
        new FitRoutes(presenter, FindAsync).Map(job);
    }

    private static JobView View(StoredJob job, PoolStatus? pool)
    {
        var view = new JobView(
            job.Id,
            job.Group,
            job.Name,
            job.State,
            job.Reason,
            job.Submitted,
            job.Ended,
            job.Items,
            job.Bytes,
            Leased: 0,
            Progress: null,
            job.SubmittedBy
        );
        if (job.State != JobState.Running)
            return view;

        if (pool is null)
            return Waiting(view, "no coordinator answers: one is starting, or too few seeds run");
        if (pool.Jobs.FirstOrDefault(status => status.Job == job.Id) is not { } live)
            return Waiting(view, pool.Trouble == "" ? "the coordinator is taking it up" : pool.Trouble.TrimEnd('.'));
        return view with
        {
            State = live.WaitsFor == "" ? JobState.Running : JobState.Waiting,
            Reason = live.WaitsFor,
            Items = live.ItemsDone,
            Leased = live.Leased,
            Progress = Progress(live),
        };
    }

    private static JobView Waiting(JobView view, string reason) =>
        view with
        {
            State = JobState.Waiting,
            Reason = reason,
            Items = 0,
        };

    private static PlanProgress? Progress(JobStatus job)
    {
        if (job.Stage == "")
            return null;
        return new PlanProgress(
            job.Stage,
            job.ItemsDone,
            job.ItemsReused,
            job.CostComputed,
            job.CostReused,
            job.CostLeft,
            job.ItemsOutdated
        );
    }

    private async Task<IEnumerable<JobView>> ListAsync(Caller caller)
    {
        var stored = caller.Kind == Access.Groups ? await jobs.ListAsync(caller.Group!) : await jobs.ListAsync();
        var pool = await link.StatusAsync();
        return stored.Select(job => View(job, pool));
    }

    private async Task<JobView> ShowAsync(string id, Caller caller)
    {
        var job = await FindAsync(id, caller);
        var pool = job.State == JobState.Running ? await link.StatusAsync() : null;
        return View(job, pool);
    }

    private async Task<JobView> SubmitAsync(HttpContext context, Caller caller, ConcurrencyLimiter uploads)
    {
        var length = AcceptLength(context);
        var megabytes = (int)Math.Max(1, length / BytesPerMb);
        using var permits = await uploads.AcquireAsync(megabytes, context.RequestAborted);

        var body = new byte[length];
        await context.Request.Body.ReadExactlyAsync(body, context.RequestAborted);
        var submission = CheckedSubmission.Read(body, options.MaxItems);
        var id = await jobs.SubmitAsync(caller.Group!, submission, caller.Name);

        // The audit log names a request's target by its route values.
        context.Request.RouteValues["id"] = id;
        link.AnnounceJobsChanged();
        return await ShowAsync(id, caller);
    }

    /// <summary>Checks an upload's stated length, and lets the server read that much of this one request.</summary>
    private long AcceptLength(HttpContext context)
    {
        if (context.Request.ContentLength is not { } length)
            throw new RefusalException(HttpStatusCode.LengthRequired, "An upload must state its length.");
        if (length > options.MaxUploadMb * BytesPerMb)
            throw new RefusalException(
                HttpStatusCode.RequestEntityTooLarge,
                $"The upload is larger than this pool's limit of {options.MaxUploadMb} MB."
            );
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = length;
        return length;
    }

    private async Task DownloadAsync(string id, string part, Caller caller, HttpResponse response)
    {
        var job = await FindAsync(id, caller);
        response.ContentType = Binary;
        if (!await new PartStore(database).CopyAsync(job.Id, part, response.Body))
            throw new RefusalException(
                HttpStatusCode.NotFound,
                "A job has a cohort and details, and results once it has finished."
            );
    }

    private async Task<JobView> CancelAsync(string id, Caller caller)
    {
        var job = await ShowAsync(id, caller);
        await jobs.EndAsync(job.Id, JobState.Cancelled, reason: "", job.Items);
        link.AnnounceJobsChanged();
        return await ShowAsync(id, caller);
    }

    private async Task DeleteAsync(string id, Caller caller)
    {
        var job = await FindAsync(id, caller);
        try
        {
            await jobs.DeleteAsync(job.Id);
        }
        finally
        {
            // A deletion may be refused after the job has gone, because the database's files could not be cleared.
            presenter.Forget(job.Id);
            link.AnnounceJobsChanged();
        }
    }

    /// <summary>Another group's job cannot be told from one that does not exist.</summary>
    private async Task<StoredJob> FindAsync(string id, Caller caller)
    {
        var job = await jobs.FindAsync(id);
        if (job is null || !caller.Sees(job.Group))
            throw new RefusalException(
                HttpStatusCode.NotFound,
                $"Your group has no job '{id}'. hicr jobs list shows its jobs."
            );
        return job;
    }
}
