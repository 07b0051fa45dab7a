using Hicr.Cluster;
using Hicr.Messages.Pool;
using Hicr.Seed.Health;
using Hicr.Seed.Presenting;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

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
        builder.Services.AddOpenApi(ApiDescription.Configure);
        var presenter = new Presenter(database, options.MaxUploadMb);
        builder.Services.AddHostedService(_ => presenter);

        var app = builder.Build();
        var gate = new Gate(new Authenticator(secrets, new GroupStore(database)), health, logs.CreateLogger("hicr"));
        app.UseRouting();
        app.Use(gate.PassAsync);

        MapMonitoring(app, database, link, health);
        PageRoutes.Map(app);
        MapApi(app.MapGroup(ApiJson.Root), options, database, link, presenter);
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

    private static void MapApi(
        RouteGroupBuilder api,
        SeedOptions options,
        PoolDatabase database,
        CoordinatorLink link,
        Presenter presenter
    )
    {
        api.MapOpenApi("/openapi.json").For(Access.Groups | Access.Monitor);
        api.MapGet("/welcome", (Caller caller) => Greet(caller, options))
            .For(Access.Groups | Access.Monitor)
            .WithSummary("The pool's version and limit on uploads, and whose the token is.");
        api.MapGet("/usage", (Caller caller) => ListUsageAsync(caller, database))
            .For(Access.Groups | Access.Monitor)
            .WithTags("groups")
            .WithSummary("One's own group's compute time in each month (UTC); for the admin, every group's.");
        ProtoRoutes.Map(api);
        new JobRoutes(options, database, link, presenter).Map(api.MapGroup("/jobs").WithTags("jobs"));
        new GroupRoutes(new GroupStore(database), link).Map(api.MapGroup("/groups").WithTags("groups"));
        new ClusterRoutes(link).Map(api.MapGroup("/cluster").WithTags("cluster"));
    }

    private static Welcome Greet(Caller caller, SeedOptions options) =>
        new(Compatibility.Current, caller.Group, caller.Kind == Access.Admin, options.MaxUploadMb, caller.Name);

    private static async Task<IEnumerable<Usage>> ListUsageAsync(Caller caller, PoolDatabase database)
    {
        var months = await new UsageStore(database).ListAsync();
        return months.Where(usage => caller.Sees(usage.Group));
    }
}
