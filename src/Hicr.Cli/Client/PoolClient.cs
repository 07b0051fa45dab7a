using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Authentication;
using System.Text.Json;
using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Seed.Api;

namespace Hicr.Cli.Client;

/// <summary>Calls a pool's API. It repeats a request, on each seed in turn, until one answers or its patience ends.</summary>
internal sealed class PoolClient(PoolAddress address, Terminal terminal) : IDisposable
{
    /// <summary>A pool that has never answered is probably misspelt. One that has is probably restarting.</summary>
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(20),
        Patience = TimeSpan.FromMinutes(15);

    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);
    private readonly HttpClient http = new(address.CreateHandler()) { Timeout = Timeout.InfiniteTimeSpan };
    private int server;
    private bool hasAnswered;

    public Task<T> GetAsync<T>(string route, CancellationToken cancellation) =>
        SendAsync<T>(HttpMethod.Get, route, null, cancellation);

    public async Task<T> SendAsync<T>(HttpMethod method, string route, object? body, CancellationToken cancellation)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(await SendAsync(method, route, body, cancellation), ApiJson.Options)
                ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"What answers at {address.Servers[server]} is not a pool of this version of hicr.",
                error
            );
        }
    }

    /// <summary>A body of bytes goes as it is, and any other as JSON.</summary>
    public async Task<byte[]> SendAsync(HttpMethod method, string route, object? body, CancellationToken cancellation)
    {
        using var answer = new MemoryStream();
        await RepeatAsync(method, route, body, cancellation: cancellation, read: async (stream, deadline) =>
        {
            answer.SetLength(0);
            for (
                var buffer = new byte[1 << 16];
                await stream.ReadAsync(buffer, deadline.Token) is > 0 and var count;
                deadline.CancelAfter(LongestSilence)
            )
                answer.Write(buffer, 0, count);
        });
        return answer.ToArray();
    }

    /// <summary>Passes on the lines of an answer that has no end, until it is cancelled.</summary>
    public Task TailAsync(string route, Action<string> onLine, CancellationToken cancellation) =>
        RepeatAsync(HttpMethod.Get, route, null, cancellation: cancellation, read: async (stream, deadline) =>
        {
            deadline.CancelAfter(Timeout.InfiniteTimeSpan);
            using var lines = new StreamReader(stream);
            while (await lines.ReadLineAsync(deadline.Token) is { } line)
                onLine(line);
            throw new IOException("The seed has left the cluster.");
        });

    public void Dispose() => http.Dispose();

    private static async Task RequireSuccessAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.IsSuccessStatusCode)
            return;
        string? reason = null;
        try
        {
            reason = JsonSerializer
                .Deserialize<ApiError>(await response.Content.ReadAsByteArrayAsync(cancellation), ApiJson.Options)
                ?.Error;
        }
        catch (JsonException)
        {
            // A proxy has answered, or something that is no pool.
        }

        reason ??=
            $"{response.RequestMessage?.RequestUri} answers {(int)response.StatusCode} {response.ReasonPhrase}. Is that a pool's address?";
        throw response.StatusCode switch
        {
            HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout =>
                new HttpRequestException(reason),
            >= HttpStatusCode.InternalServerError => new Local.AnalysisFailedException(reason),
            _ => new InputException(reason),
        };
    }

    private async Task RepeatAsync(
        HttpMethod method,
        string route,
        object? body,
        Func<Stream, CancellationTokenSource, Task> read,
        CancellationToken cancellation
    )
    {
        var bytes =
            body as byte[] ?? (body is null ? null : JsonSerializer.SerializeToUtf8Bytes(body, ApiJson.Options));
        var (isUpload, failing) = (body is byte[], new Stopwatch());
        for (var attempt = 1; ; attempt++)
        {
            // An upload may be as slow as 50 kB a second.
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            deadline.CancelAfter(LongestSilence + TimeSpan.FromSeconds((bytes?.Length ?? 0) / 50_000.0));
            using var request = new HttpRequestMessage(
                method,
                new Uri(address.Servers[server], ApiJson.Root[1..] + route)
            );
            request.Headers.Authorization = address.Token is null
                ? null
                : new AuthenticationHeaderValue("Bearer", address.Token);
            var type = isUpload ? "application/octet-stream" : "application/json";
            request.Content = bytes is null
                ? null
                : new ByteArrayContent(bytes) { Headers = { ContentType = new(type) } };

            // So that a refusal is heard, and not lost in a broken connection.
            request.Headers.ExpectContinue = isUpload;
            try
            {
                using var response = await http.SendAsync(
                    request,
                    HttpCompletionOption.ResponseHeadersRead,
                    deadline.Token
                );
                await RequireSuccessAsync(response, deadline.Token);
                hasAnswered = true;
                failing.Reset();
                await read(await response.Content.ReadAsStreamAsync(deadline.Token), deadline);
                return;
            }
            catch (HttpRequestException error) when (error.InnerException is AuthenticationException && !hasAnswered)
            {
                throw new InputException(
                    $"Cannot trust {address.Servers[server]}. Put the path of the pool's ca.crt in HICR_CA, and use a name that its certificate has. "
                        + error.InnerException.Message,
                    error
                );
            }
            catch (Exception error)
                when (error is HttpRequestException or IOException or OperationCanceledException
                    && !cancellation.IsCancellationRequested
                )
            {
                var cause =
                    error is OperationCanceledException
                        ? "It does not answer"
                        : error.GetBaseException().Message.TrimEnd('.');
                var reason = $"Cannot use the pool at {address.Servers[server]}: {cause}.";
                failing.Start();
                if (attempt >= address.Servers.Count && failing.Elapsed > (hasAnswered ? Patience : FirstPatience))
                    throw new IOException(
                        $"{reason} Jobs that it has accepted are safe, and the same command goes on from there.",
                        error
                    );
                if (attempt == address.Servers.Count)
                    terminal.Notice($"{reason} Trying again.");
            }

            server = (server + 1) % address.Servers.Count;
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(0.1 * attempt, 2)), cancellation);
        }
    }
}
