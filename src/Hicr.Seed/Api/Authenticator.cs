using System.Net;
using Hicr.Cluster;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Http;

namespace Hicr.Seed.Api;

/// <summary>Finds out who makes a request, from its bearer token.</summary>
/// <param name="secrets">Null for an insecure pool, where a caller without a token is the admin.</param>
/// <param name="groups">Knows the groups' tokens.</param>
internal sealed class Authenticator(SecretsFolder? secrets, GroupStore groups)
{
    private const string BearerPrefix = "Bearer ";
    private static readonly Caller Admin = new(Access.Admin, PoolDatabase.DefaultGroup, "admin");
    private readonly string? adminHash = secrets?.Text($"{SecretsFolder.Admin}.sha256");
    private readonly string? monitorHash = secrets?.Text($"{SecretsFolder.Monitor}.sha256");

    /// <exception cref="RefusalException">The caller is unknown, or may not use an insecure pool.</exception>
    public async Task<Caller> IdentifyAsync(HttpRequest request)
    {
        var isInsecure = secrets is null;
        if (isInsecure)
            RequireLocal(request);

        if (ReadToken(request) is { } token)
            return await FindHolderAsync(token);
        if (isInsecure)
            return Admin;
        throw new RefusalException(HttpStatusCode.Unauthorized, "The pool needs a token. Put yours in HICR_TOKEN.");
    }

    /// <summary>Without tokens, any web page that the user visits could otherwise reach the pool.</summary>
    private static void RequireLocal(HttpRequest request)
    {
        var isFromAnotherPage = request.Headers.Origin is [var origin] && origin != $"http://{request.Host}";
        if (!HostPort.IsLoopback(request.Host.Host) || isFromAnotherPage)
            throw new RefusalException(
                HttpStatusCode.Forbidden,
                "An insecure pool answers only at its loopback address, and only to its own page."
            );
    }

    private static string? ReadToken(HttpRequest request)
    {
        if (request.Headers.Authorization is not [{ } header])
            return null;
        if (!header.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase))
            return null;
        return header[BearerPrefix.Length..].Trim();
    }

    private async Task<Caller> FindHolderAsync(string token)
    {
        // Hashes are compared, so the time that this takes tells nothing about a token.
        var hash = Tokens.Hash(token);
        if (hash == adminHash)
            return Admin;
        if (hash == monitorHash)
            return new Caller(Access.Monitor, Group: null, "monitor");
        if (await groups.FindTokenAsync(hash) is { } stored)
            return new Caller(Access.Groups, stored.Group, stored.Name);
        throw new RefusalException(
            HttpStatusCode.Unauthorized,
            "The pool does not know the token in HICR_TOKEN. It may have been revoked."
        );
    }
}
