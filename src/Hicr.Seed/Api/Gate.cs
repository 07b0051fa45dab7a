using System.Data.Common;
using System.Net;
using System.Net.Sockets;
using Hicr.Seed.Health;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed.Api;

/// <summary>Marks a route that hands out a job's data, so that each use of it is logged.</summary>
internal sealed record Download;

/// <summary>
/// What every request passes. It checks the caller's access, turns refusals into answers, and logs who changed or
/// downloaded what.
/// </summary>
internal sealed class Gate(Authenticator authenticator, SeedHealth health, ILogger log)
{
    public async Task PassAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = "default-src 'self'; frame-ancestors 'none'; form-action 'none'";
        try
        {
            await AdmitAsync(context);
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, message) = Explain(error);
            context.Response.StatusCode = (int)status;
            if (status == HttpStatusCode.Unauthorized)
                headers.WWWAuthenticate = "Bearer";
            await context.Response.WriteAsJsonAsync(new ApiError(message), ApiJson.Options);
        }

        Audit(context);
    }

    private async Task AdmitAsync(HttpContext context)
    {
        var access = context.GetEndpoint()?.Metadata.OfType<Access>().LastOrDefault() ?? Access.Admin;
        if (access == Access.Anybody)
            return;

        // A database that is not the pool's would accept revoked tokens, and jobs that never run.
        if (health.Objection is { } objection)
            throw new RefusalException(HttpStatusCode.ServiceUnavailable, objection);

        var caller = await authenticator.IdentifyAsync(context.Request);
        context.Features.Set(caller);
        if (context.GetEndpoint() is null)
            throw new RefusalException(
                HttpStatusCode.NotFound,
                $"There is no such route. {ApiJson.Root}/openapi.json lists them."
            );

        // For a known path with the wrong method or type, routing makes up an endpoint that only sets the status.
        if (context.GetEndpoint() is { RequestDelegate: { } reject } and not RouteEndpoint)
        {
            await reject(context);
            throw new RefusalException(
                (HttpStatusCode)context.Response.StatusCode,
                $"This route takes another method or Content-Type. {ApiJson.Root}/openapi.json says which."
            );
        }

        if (!access.HasFlag(caller.Kind))
            throw new RefusalException(
                HttpStatusCode.Forbidden,
                $"The token of the {caller} does not allow this. It takes the admin's."
            );
    }

    private (HttpStatusCode Status, string Message) Explain(Exception error)
    {
        switch (error)
        {
            case RefusalException refusal:
                return (refusal.Status, refusal.Message);
            case BadHttpRequestException bad:
                return ((HttpStatusCode)bad.StatusCode, bad.Message);
            case DbException or SocketException or TimeoutException:
                return (HttpStatusCode.ServiceUnavailable, "The pool's database cannot be used just now.");
            default:
                log.RequestFailed(error);
                return (
                    HttpStatusCode.InternalServerError,
                    "The pool failed through a fault of its own. Its log says more."
                );
        }
    }

    /// <summary>Logs every change, every download and every denial of access.</summary>
    private void Audit(HttpContext context)
    {
        var request = context.Request;
        var status = context.Response.StatusCode;
        var isChange = !HttpMethods.IsGet(request.Method);
        var isDownload = context.GetEndpoint()?.Metadata.GetMetadata<Download>() is not null;
        var isDenied = status is StatusCodes.Status401Unauthorized or StatusCodes.Status403Forbidden;
        if (!isChange && !isDownload && !isDenied)
            return;

        // The path's values are logged only on success, because a mistyped path could hold anything, even a token.
        var hasSucceeded = status < StatusCodes.Status300MultipleChoices;
        var target = hasSucceeded ? string.Join(' ', request.RouteValues.Values) : "";
        var route = (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;
        var caller = context.Features.Get<Caller>()?.ToString() ?? "a stranger";
        var peer = context.Connection.RemoteIpAddress?.ToString();
        log.Audit(request.Method, route, target, caller, peer, status);
    }
}
