using System.Data.Common;
using System.Net;
using System.Net.Sockets;
using Hicr.Cluster;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed.Api;

/// <summary>Who may use a route besides the admin. A route that does not say is the admin's alone.</summary>
[Flags]
internal enum Access
{
    Admin = 0,
    Groups = 1,
    Monitor = 2,
    Anybody = 4,
}

/// <summary>The holder of a token. The monitor has no group.</summary>
internal sealed record Caller(Access Kind, string? Group)
{
    public static ValueTask<Caller?> BindAsync(HttpContext context) =>
        ValueTask.FromResult(context.Features.Get<Caller>());

    public bool Sees(string group) => Kind != Access.Groups || Group == group;

    public override string ToString() =>
        Kind == Access.Groups ? $"group {Group}"
        : Kind == Access.Admin ? "admin"
        : "monitor";
}

/// <summary>What every request passes: it checks the token, turns refusals into answers, and logs who changed or took what.</summary>
internal sealed class Gate(SecretsFolder? secrets, GroupStore groups, ILogger log)
{
    private static readonly Caller Admin = new(Access.Admin, PoolDatabase.DefaultGroup);
    private readonly string? adminHash = secrets?.Text($"{SecretsFolder.Admin}.sha256"),
        monitorHash = secrets?.Text($"{SecretsFolder.Monitor}.sha256");

    public async Task PassAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        (headers.CacheControl, headers.XContentTypeOptions) = ("no-store", "nosniff");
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
        var caller = await IdentifyAsync(context.Request);
        context.Features.Set(caller);
        if (context.GetEndpoint() is null)
            throw new RefusalException(
                HttpStatusCode.NotFound,
                $"There is no such route. {ApiJson.Root}/openapi.json lists them."
            );
        if (!access.HasFlag(caller.Kind))
            throw new RefusalException(
                HttpStatusCode.Forbidden,
                $"The token of the {caller} does not allow this. It takes the admin's."
            );
    }

    private async Task<Caller> IdentifyAsync(HttpRequest request)
    {
        // Without tokens, any web page that the user visits could otherwise reach the pool through the browser.
        if (
            secrets is null
            && (
                !HostPort.IsLoopback(request.Host.Host)
                || (request.Headers.Origin is [var origin] && origin != $"http://{request.Host}")
            )
        )
            throw new RefusalException(
                HttpStatusCode.Forbidden,
                "An insecure pool answers only at its loopback address, and only to its own page."
            );
        if (
            request.Headers.Authorization is not [{ } header]
            || !header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
        )
            return secrets is null
                ? Admin
                : throw new RefusalException(
                    HttpStatusCode.Unauthorized,
                    "The pool needs a token. Put yours in HICR_TOKEN."
                );

        // Hashes are compared, so the time that this takes tells nothing about a token.
        var hash = Tokens.Hash(header["Bearer ".Length..].Trim());
        return hash == adminHash ? Admin
            : hash == monitorHash ? new Caller(Access.Monitor, null)
            : new Caller(
                Access.Groups,
                await groups.OwnerAsync(hash)
                    ?? throw new RefusalException(
                        HttpStatusCode.Unauthorized,
                        "The pool does not know the token in HICR_TOKEN. It may have been revoked."
                    )
            );
    }

    private (HttpStatusCode, string) Explain(Exception error)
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

    /// <summary>The path is logged only if the request succeeded, because a mistyped one could hold anything, even a token.</summary>
    private void Audit(HttpContext context)
    {
        var (request, status) = (context.Request, context.Response.StatusCode);
        if (status is not (401 or 403) && HttpMethods.IsGet(request.Method) && !request.RouteValues.ContainsKey("part"))
            return;
        var (route, target) = (
            (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText,
            status < 300 ? string.Join(' ', request.RouteValues.Values) : ""
        );
        var (caller, peer) = (
            context.Features.Get<Caller>()?.ToString() ?? "a stranger",
            context.Connection.RemoteIpAddress?.ToString()
        );
        log.Audit(request.Method, route, target, caller, peer, status);
    }
}
