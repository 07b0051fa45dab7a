using System.Net;
using System.Net.Sockets;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Cluster;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hicr.Pool.Tests.Health;

/// <summary>A client of two stand-in seeds. Its time-out is an hour, so waiting for that is no way to pass.</summary>
public sealed class FrozenSeedTests
{
    private const string Route = "/name";

    [Fact]
    public async Task A_frozen_first_seed_is_passed_over()
    {
        // As with a frozen process, the system accepts connections and nobody reads them.
        using var frozen = new TcpListener(IPAddress.Loopback, 0);
        frozen.Start();
        await using var alive = await StartAsync(() => Task.FromResult(2));

        Assert.Equal(2, await AskAsync($"http://{frozen.LocalEndpoint},{alive.Urls.Single()}"));
    }

    [Fact]
    public async Task A_slow_answer_from_a_living_seed_is_waited_for()
    {
        // It answers only once the client has wondered about it twice.
        using var checks = new SemaphoreSlim(0);
        await using var slow = await StartAsync(AnswerLateAsync, onCheck: () => checks.Release());
        await using var quick = await StartAsync(() => Task.FromResult(2));

        Assert.Equal(1, await AskAsync($"{slow.Urls.Single()},{quick.Urls.Single()}"));

        async Task<int> AnswerLateAsync()
        {
            await checks.WaitAsync();
            await checks.WaitAsync();
            return 1;
        }
    }

    private static async Task<int> AskAsync(string servers)
    {
        var silent = new Terminal(Stream.Null, TextWriter.Null, isInteractive: false);
        using var client = new PoolClient(new PoolAddress(servers, token: null, authority: null), silent)
        {
            LongestSilence = TimeSpan.FromHours(1),
        };
        return await client.GetAsync<int>(Route, CancellationToken.None).WaitAsync(Tools.Patience);
    }

    private static async Task<WebApplication> StartAsync(Func<Task<int>> answer, Action? onCheck = null)
    {
        var url = new Uri($"http://127.0.0.1:{Tools.FreePort()}");
        var app = WebHosting.Create(url, certificate: null, NullLoggerFactory.Instance).Build();
        app.MapGet("/healthz", () => onCheck?.Invoke());
        app.MapGet(ApiJson.Root + Route, answer);
        await app.ListenAsync(url);
        return app;
    }
}
