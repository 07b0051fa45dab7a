using Hicr.Cluster;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.OpenApi;

namespace Hicr.Seed.Api;

/// <summary>A seed's web server. Any seed can answer any request, because jobs and groups are in the database.</summary>
internal static class ApiHost
{
    public static WebApplication Build(
        SeedOptions options,
        PoolDatabase database,
        CoordinatorLink link,
        ILoggerFactory logs
    )
    {
        var builder = WebHosting.Create(
            options.Http,
            options.Member.Secrets?.CertificateWithKey(SecretsFolder.Https),
            logs
        );
        builder
            .Services.ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .AddOpenApi(Describe);
        var app = builder.Build();
        app.UseRouting()
            .Use(new Gate(options.Member.Secrets, new GroupStore(database), logs.CreateLogger("hicr")).PassAsync);

        app.MapHealth(async _ =>
                link.IsReady && await database.ReadAsync(sql => sql.NumberAsync($"SELECT COUNT(*) FROM hicr_pool")) == 1
            )
            .For(Access.Anybody);
        app.MapGet("/metrics", async () =>
                Results.Text(await Metrics.WriteAsync(database, link), "text/plain; version=0.0.4")
            )
            .For(Access.Monitor)
            .WithSummary("The pool's metrics, for Prometheus.");

        // The page holds no data. It asks for a token and then uses the API.
        MapFile(app, "/", "pool.html", "text/html");
        MapFile(app, "/pool.js", "pool.js", "text/javascript");
        MapFile(app, "/pool.css", "pool.css", "text/css");

        var api = app.MapGroup(ApiJson.Root);
        api.MapOpenApi("/openapi.json").For(Access.Groups | Access.Monitor);
        api.MapGet("/welcome", (Caller caller) =>
                new Welcome(Compatibility.Current, caller.Group, caller.Kind == Access.Admin, options.MaxUploadMb)
            )
            .For(Access.Groups | Access.Monitor)
            .WithSummary("The pool's version and limit on uploads, and whose the token is.");
        new JobRoutes(options, database, link).Map(api.MapGroup("/jobs").WithTags("jobs"));
        new GroupRoutes(new GroupStore(database), link).Map(api.MapGroup("/groups").WithTags("groups"));
        new ClusterRoutes(link).Map(api.MapGroup("/cluster").WithTags("cluster"));
        return app;
    }

    public static T For<T>(this T route, Access access)
        where T : IEndpointConventionBuilder => route.WithMetadata(access);

    private static void MapFile(WebApplication app, string route, string file, string type) =>
        app.MapGet(route, () =>
                Results.Stream(typeof(ApiHost).Assembly.GetManifestResourceStream(file)!, $"{type}; charset=utf-8")
            )
            .For(Access.Anybody)
            .ExcludeFromDescription();

    private static void Describe(OpenApiOptions options) =>
        options.AddDocumentTransformer(
            (document, _, _) =>
            {
                document.Info = new OpenApiInfo { Title = "hicr pool", Version = "1" };
                document.Info.Description = "A refusal has a status of 400 or more and the body {\"error\": \"why\"}.";
                document.AddComponent<IOpenApiSecurityScheme>(
                    "token",
                    new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
                );
                document.Security =
                [
                    new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("token", document)] = [] },
                ];
                return Task.CompletedTask;
            }
        );
}
