using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Hicr.Engine;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Hicr.Cluster;

/// <summary>A web server that reads no settings of its own, so that no stray variable can open another port.</summary>
internal static class WebHosting
{
    /// <summary>The limit on a request's body, unless its route raises it.</summary>
    private const int LargestBody = 64 << 10;

    public static WebApplicationBuilder Create(Uri url, X509Certificate2? certificate, ILoggerFactory logs)
    {
        var options = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        var builder = WebApplication.CreateEmptyBuilder(options);
        builder.WebHost.UseKestrelCore();
        builder.WebHost.UseKestrelHttpsConfiguration();
        builder.WebHost.ConfigureKestrel(kestrel => Configure(kestrel, url, certificate));
        builder.Services.AddRouting();
        builder.Services.AddSingleton(logs);
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(3));
        return builder;
    }

    /// <param name="app">The server.</param>
    /// <param name="findObstacle">Says why the member is not ready, or gives null if it is.</param>
    public static RouteGroupBuilder MapHealth(this WebApplication app, Func<Task<string?>> findObstacle)
    {
        var checks = app.MapGroup("");
        checks.MapGet("/healthz", () => "ok\n").WithSummary("Whether the process is alive.");
        checks
            .MapGet("/readyz", async () => Readiness(await findObstacle()))
            .WithSummary("Whether the member is in the cluster and can do its work.");
        return checks;
    }

    public static async Task ListenAsync(this WebApplication app, Uri url)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new InputException($"Cannot listen on {url}: {error.GetBaseException().Message}.", error);
        }
    }

    private static void Configure(KestrelServerOptions kestrel, Uri url, X509Certificate2? certificate)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = LargestBody;
        kestrel.Listen(InterfaceFor(url.Host), url.Port, listen =>
        {
            if (certificate is not null)
                listen.UseHttps(certificate);
        });
    }

    /// <summary>A name other than localhost stands for every interface.</summary>
    private static IPAddress InterfaceFor(string host)
    {
        if (host == "localhost")
            return IPAddress.Loopback;
        return IPAddress.TryParse(host, out var address) ? address : IPAddress.Any;
    }

    private static IResult Readiness(string? obstacle) =>
        obstacle is null
            ? Results.Text("ok\n")
            : Results.Text($"not ready\n{obstacle}\n", statusCode: StatusCodes.Status503ServiceUnavailable);

    /// <summary>The program handles signals, and leaves the cluster before it closes the server.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
