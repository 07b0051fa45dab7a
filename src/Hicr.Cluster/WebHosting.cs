using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Hicr.Engine;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Hicr.Cluster;

/// <summary>A web server that reads no settings of its own, so that no stray variable can open another port.</summary>
internal static class WebHosting
{
    public static WebApplicationBuilder Create(Uri url, X509Certificate2? certificate, ILoggerFactory logs)
    {
        var address =
            url.Host == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(url.Host, out var given) ? given
            : IPAddress.Any;
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = 64 << 10;
                kestrel.Listen(address, url.Port, listen =>
                {
                    if (certificate is not null)
                        listen.UseHttps(certificate);
                });
            });
        builder
            .Services.AddRouting()
            .AddSingleton(logs)
            .AddSingleton<IHostLifetime, NoSignals>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(3));
        return builder;
    }

    public static RouteGroupBuilder MapHealth(this WebApplication app, Func<CancellationToken, Task<bool>> isReady)
    {
        var checks = app.MapGroup("");
        checks.MapGet("/healthz", () => "ok\n").WithSummary("Whether the process is alive.");
        checks
            .MapGet("/readyz", async (CancellationToken cancellation) =>
                await isReady(cancellation)
                    ? Results.Text("ok\n")
                    : Results.Text("not ready\n", statusCode: StatusCodes.Status503ServiceUnavailable)
            )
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

    /// <summary>The program handles signals, and leaves the cluster before it closes the server.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
