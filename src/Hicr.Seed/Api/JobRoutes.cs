using System.Net;
using System.Threading.RateLimiting;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Hicr.Seed.Api;

/// <summary>The routes of jobs. A cohort is reached only through a job of one's own, and never by its hash.</summary>
internal sealed class JobRoutes(SeedOptions options, PoolDatabase database, CoordinatorLink link)
{
    private const string Binary = "application/octet-stream";
    private readonly JobStore jobs = new(database);

    public void Map(RouteGroupBuilder routes)
    {
        // An upload is checked in memory, at several times its size, so those in hand may add up to one of the largest.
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
            .WithSummary(
                "Stores a Submission of upload.proto. The same job again gives the first, and takes it up if it was cancelled or failed."
            );
        routes.MapGet("/{id}", ShowAsync).WithSummary("A job, with its progress or why it waits.");
        routes
            .MapGet("/{id}/parts/{part}", DownloadAsync)
            .Produces<Stream>(contentType: Binary)
            .WithSummary(
                "A job's cohort, details or results: a message of upload.proto in an Envelope of journal.proto."
            );
        routes.MapPost("/{id}/cancel", CancelAsync).WithSummary("Stops a job, and keeps its finished items.");
        routes.MapDelete("/{id}", DeleteAsync).WithSummary("Deletes a job with its cohort, journal and results.");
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
            0,
            null
        );
        if (job.State != JobState.Running)
            return view;
        var live = pool?.Jobs.FirstOrDefault(one => one.Job == job.Id);
        var obstacle = pool is null
            ? "no coordinator answers: one is starting, or too few seeds run"
            : live?.WaitsFor ?? "the coordinator is taking it up";
        return view with
        {
            State = obstacle == "" ? JobState.Running : JobState.Waiting,
            Reason = obstacle,
            Items = live?.ItemsDone ?? 0,
            Leased = live?.Leased ?? 0,
            Progress = live is { Stage: not "" }
                ? new PlanProgress(
                    live.Stage,
                    live.ItemsDone,
                    live.ItemsReused,
                    live.CostComputed,
                    live.CostReused,
                    live.CostLeft
                )
                : null,
        };
    }

    private async Task<IEnumerable<JobView>> ListAsync(Caller caller)
    {
        var (stored, pool) = (
            await jobs.ListAsync(caller.Kind == Access.Groups ? caller.Group! : ""),
            await link.StatusAsync()
        );
        return stored.Select(job => View(job, pool));
    }

    private async Task<JobView> ShowAsync(string id, Caller caller)
    {
        var job = await FindAsync(id, caller);
        return View(job, job.State == JobState.Running ? await link.StatusAsync() : null);
    }

    private async Task<JobView> SubmitAsync(HttpContext context, Caller caller, ConcurrencyLimiter uploads)
    {
        var length = context.Request.ContentLength
            ?? throw new RefusalException(HttpStatusCode.LengthRequired, "An upload must state its length.");
        if (length > options.MaxUploadMb * 1_000_000L)
            throw new RefusalException(
                HttpStatusCode.RequestEntityTooLarge,
                $"The upload is larger than this pool's limit of {options.MaxUploadMb} MB."
            );
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = length;

        using var turn = await uploads.AcquireAsync((int)Math.Max(1, length / 1_000_000), context.RequestAborted);
        var body = new byte[length];
        await context.Request.Body.ReadExactlyAsync(body, context.RequestAborted);
        var id = await jobs.SubmitAsync(caller.Group!, CheckedSubmission.Read(body, options.MaxItems));

        // For the log's record of the request.
        context.Request.RouteValues["id"] = id;
        link.Nudge();
        return await ShowAsync(id, caller);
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
        await jobs.EndAsync((await FindAsync(id, caller)).Id, JobState.Cancelled, "");
        link.Nudge();
        return await ShowAsync(id, caller);
    }

    private async Task DeleteAsync(string id, Caller caller)
    {
        await jobs.DeleteAsync((await FindAsync(id, caller)).Id);
        link.Nudge();
    }

    /// <summary>Another group's job cannot be told from one that does not exist.</summary>
    private async Task<StoredJob> FindAsync(string id, Caller caller) =>
        await jobs.FindAsync(id) is { } job && caller.Sees(job.Group)
            ? job
            : throw new RefusalException(
                HttpStatusCode.NotFound,
                $"Your group has no job '{id}'. hicr jobs list shows its jobs."
            );
}
