using Hicr.Cluster;
using Hicr.Messages.Pool;
using Hicr.Seed.Health;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.OpenApi;

namespace Hicr.Seed.Api;

/// <summary>A seed's web server. Any seed can answer any request, since jobs and groups are in the database.</summary>
internal static class ApiHost
{
    public static WebApplication Build(
        SeedOptions options,
        PoolDatabase database,
        CoordinatorLink link,
        SeedHealth health,
        ILoggerFactory logs
    )
    {
        var secrets = options.Member.Secrets;
        var certificate = secrets?.CertificateWithKey(SecretsFolder.Https);
        var builder = WebHosting.Create(options.Http, certificate, logs);
        builder.Services.ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions));
        builder.Services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.Services.AddOpenApi(openApi => openApi.AddDocumentTransformer(DescribeAsync));

        var app = builder.Build();
        var gate = new Gate(new Authenticator(secrets, new GroupStore(database)), health, logs.CreateLogger("hicr"));
        app.UseRouting();
        app.Use(gate.PassAsync);

        MapMonitoring(app, database, link, health);
        MapPage(app);
        MapApi(app.MapGroup(ApiJson.Root), options, database, link);
        return app;
    }

    /// <summary>Says who may use a route besides the admin.</summary>
    public static T For<T>(this T route, Access access)
        where T : IEndpointConventionBuilder => route.WithMetadata(access);

    private static void MapMonitoring(
        WebApplication app,
        PoolDatabase database,
        CoordinatorLink link,
        SeedHealth health
    )
    {
        app.MapHealth(health.ObstacleAsync).For(Access.Anybody);
        app.MapGet("/metrics", async () => Results.Text(await Metrics.WriteAsync(database, link), Metrics.ContentType))
            .For(Access.Monitor)
            .WithSummary("The pool's metrics, for Prometheus.");
    }

    /// <summary>Anybody may load the page, since it holds no data: it asks for a token and then uses the API.</summary>
    private static void MapPage(WebApplication app)
    {
        MapFile(app, "/", "pool.html", "text/html");
        MapFile(app, "/pool.js", "pool.js", "text/javascript");
        MapFile(app, "/pool.css", "pool.css", "text/css");
    }

    private static void MapFile(WebApplication app, string route, string file, string mediaType) =>
        app.MapGet(route, () => SendResource(file, mediaType)).For(Access.Anybody).ExcludeFromDescription();

    private static IResult SendResource(string file, string mediaType)
    {
        var content = typeof(ApiHost).Assembly.GetManifestResourceStream(file)!;
        return Results.Stream(content, $"{mediaType}; charset=utf-8");
    }

    private static void MapApi(RouteGroupBuilder api, SeedOptions options, PoolDatabase database, CoordinatorLink link)
    {
        api.MapOpenApi("/openapi.json").For(Access.Groups | Access.Monitor);
        api.MapGet("/welcome", (Caller caller) =>
                new Welcome(Compatibility.Current, caller.Group, caller.Kind == Access.Admin, options.MaxUploadMb)
            )
            .For(Access.Groups | Access.Monitor)
            .WithSummary("The pool's version and limit on uploads, and whose the token is.");
        new JobRoutes(options, database, link).Map(api.MapGroup("/jobs").WithTags("jobs"));
        new GroupRoutes(new GroupStore(database), link).Map(api.MapGroup("/groups").WithTags("groups"));
        new ClusterRoutes(link).Map(api.MapGroup("/cluster").WithTags("cluster"));
    }

    /// <summary>Adds to the OpenAPI document what the routes do not say: its title, refusals and tokens.</summary>
    private static Task DescribeAsync(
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
}
