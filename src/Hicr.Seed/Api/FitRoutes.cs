using System.Net;
using Hicr.Seed.Presenting;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Hicr.Seed.Api;

/// <summary>The routes that only a fit has: its grid, and its files once it has finished.</summary>
/// <param name="presenter">Makes both.</param>
/// <param name="findAsync">Finds a job by its id, and refuses one that the caller may not see.</param>
internal sealed class FitRoutes(Presenter presenter, Func<string, Caller, Task<StoredJob>> findAsync)
{
    // "sandbox" gives a report an origin of its own and no scripts, so nothing in it can reach the page's token.
    private const string ReportPolicy =
        "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

    public void Map(RouteGroupBuilder job)
    {
        job.MapGet("/{id}/grid", ShowGridAsync)
            .Refuses(HttpStatusCode.Conflict, "The job is not a fit, or what is stored of it cannot be read.")
            .WithSummary("Ψ of each model without shape terms: the lowest so far, or the final one.");

        var files = job.MapGroup("")
            .WithMetadata(new Download())
            .Refuses(HttpStatusCode.Conflict, "The job is not a finished fit, or its files cannot be built here.")
            .WithDescription("The first request for any of a fit's files builds them all, which can take minutes.");
        files
            .MapGet("/{id}/result.json", SendResultAsync)
            .Produces<object>(contentType: "application/json")
            .WithSummary("A finished fit's result.json.");
        files
            .MapGet("/{id}/report.html", SendReportAsync)
            .Produces<string>(contentType: "text/html")
            .WithSummary("A finished fit's report.");
        files
            .MapGet("/{id}/folder.zip", SendZipAsync)
            .Produces<Stream>(contentType: "application/zip")
            .WithSummary("A finished fit's folder, without its journal.");
    }

    private async Task<GridView> ShowGridAsync(string id, Caller caller, CancellationToken cancellation) =>
        await presenter.GridAsync(await findAsync(id, caller), cancellation);

    private async Task<IResult> SendResultAsync(string id, Caller caller, CancellationToken cancellation)
    {
        var folder = await FolderAsync(id, caller, cancellation);
        return Results.Bytes(folder.Result, "application/json; charset=utf-8");
    }

    private async Task<IResult> SendReportAsync(string id, Caller caller, HttpContext context)
    {
        var folder = await FolderAsync(id, caller, context.RequestAborted);
        context.Response.Headers.ContentSecurityPolicy = ReportPolicy;
        return Results.Bytes(folder.Report, "text/html; charset=utf-8");
    }

    private async Task<IResult> SendZipAsync(string id, Caller caller, CancellationToken cancellation)
    {
        var folder = await FolderAsync(id, caller, cancellation);
        return Results.Bytes(folder.Zip, "application/zip", $"hicr-{id}.zip");
    }

    private async Task<FitFolder> FolderAsync(string id, Caller caller, CancellationToken cancellation)
    {
        var folder = await presenter.FolderAsync(await findAsync(id, caller), cancellation);

        // During a long build, the job may have been deleted through another seed.
        await findAsync(id, caller);
        return folder;
    }
}
