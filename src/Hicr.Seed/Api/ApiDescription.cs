using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Hicr.Seed.Api;

/// <summary>Adds to the OpenAPI document what the routes' types do not say: its title, tokens and refusals.</summary>
internal static class ApiDescription
{
    private static readonly Refusal[] OfEveryGuardedRoute =
    [
        new(HttpStatusCode.Unauthorized, "The token is missing, unknown or revoked."),
        new(HttpStatusCode.Forbidden, "The token does not allow this, or an insecure pool was asked from elsewhere."),
        new(HttpStatusCode.InternalServerError, "The pool failed through a fault of its own."),
        new(HttpStatusCode.ServiceUnavailable, "This seed cannot serve just now. Try again, or try another."),
    ];

    private static readonly Refusal[] OfEveryBody =
    [
        new(HttpStatusCode.BadRequest, "The request cannot be read, or holds a value that is out of bounds."),
        new(HttpStatusCode.RequestEntityTooLarge, "The body is too large."),
        new(HttpStatusCode.UnsupportedMediaType, "The body has another Content-Type."),
    ];

    public static void Configure(OpenApiOptions options)
    {
        options.AddDocumentTransformer(DescribePoolAsync);
        options.AddOperationTransformer(DescribeRefusalsAsync);
    }

    /// <summary>Describes a refusal that is a route's own.</summary>
    public static T Refuses<T>(this T route, HttpStatusCode status, string reason)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Refusal(status, reason));

    private static Task DescribePoolAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info = new OpenApiInfo
        {
            Title = "hicr pool",
            Version = "1",
            Description = "A refusal has a status of 400 or more and the body {\"error\": \"why\"}.",
        };

        var bearer = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" };
        document.AddComponent<IOpenApiSecurityScheme>("token", bearer);
        var token = new OpenApiSecuritySchemeReference("token", document);
        document.Security = [new OpenApiSecurityRequirement { [token] = [] }];
        return Task.CompletedTask;
    }

    private static async Task DescribeRefusalsAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        var responses = operation.Responses ??= [];
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        if (metadata.OfType<Access>().LastOrDefault() == Access.Anybody)
        {
            // These are the health checks, which need no token and answer in plain text.
            operation.Security = [];
            if (context.Description.RelativePath == "readyz")
                responses["503"] = Response("Not ready, and why.", "text/plain", schema: null);
            return;
        }

        var error = await context.GetOrCreateSchemaAsync(typeof(ApiError), cancellationToken: cancellation);
        context.Document!.AddComponent<IOpenApiSchema>(nameof(ApiError), error);
        var schema = new OpenApiSchemaReference(nameof(ApiError), context.Document);

        List<Refusal> refusals = [.. OfEveryGuardedRoute, .. metadata.OfType<Refusal>()];
        if (operation.RequestBody is not null)
            refusals.AddRange(OfEveryBody);
        foreach (var alike in refusals.GroupBy(refusal => (int)refusal.Status).OrderBy(alike => alike.Key))
        {
            var reasons = string.Join(" Or: ", alike.Select(refusal => refusal.Reason));
            responses[$"{alike.Key}"] = Response(reasons, "application/json", schema);
        }
    }

    private static OpenApiResponse Response(string description, string mediaType, IOpenApiSchema? schema) =>
        new()
        {
            Description = description,
            Content = new Dictionary<string, OpenApiMediaType> { [mediaType] = new() { Schema = schema } },
        };

    private sealed record Refusal(HttpStatusCode Status, string Reason);
}
